import { prepareLibrary } from "./support/prepare.js";
import { run } from "./support/run.js";

prepareLibrary();
run("tsx", ["--tsconfig", "bench/tsconfig.json", "bench/main.ts", ...process.argv.slice(2)]);
