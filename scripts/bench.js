import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { prepareLibrary } from "./support/prepare.js";
import { root, run } from "./support/run.js";

prepareLibrary();
if (process.env.TEST_POSTGRES_URL)
  execFileSync(join(root, "bench/zenstack/prepare"), { stdio: "inherit" });
run("tsx", ["--tsconfig", "bench/tsconfig.json", "bench/main.ts", ...process.argv.slice(2)]);
