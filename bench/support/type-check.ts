import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { root, toolEnv } from "../../scripts/support/run.js";

/** Writes a program that uses the client in `folder`, and gives a function that type-checks it. */
export function typeCheckOf(folder, code) {
  const start =
    'import type { PrismaClient } from "./client/client";\ndeclare const client: PrismaClient;';
  writeFileSync(`${folder}/user.ts`, `${start}\n${code}`);
  const config = { extends: `${root}/bench/tsconfig.json`, include: ["user.ts"] };
  writeFileSync(`${folder}/tsconfig.json`, JSON.stringify(config));
  return () => execFileSync("tsc", ["--project", folder], { env: toolEnv(), stdio: "inherit" });
}
