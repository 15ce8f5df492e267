import { chmodSync, rmSync } from "node:fs";
import { run, root } from "./support/run.js";

rmSync(`${root}/dist`, { recursive: true, force: true });
run("tsc", ["--project", "tsconfig.lib.json"]);
chmodSync(`${root}/dist/generator/bin.js`, 0o755);
