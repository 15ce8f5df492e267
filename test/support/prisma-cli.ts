import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { root, toolEnv } from "../../scripts/support/run.js";

export async function prisma(...args) {
  const cli = join(root, "node_modules/prisma/build/index.js");
  const { stdout } = await promisify(execFile)(process.execPath, [cli, ...args], {
    cwd: root,
    env: toolEnv(),
  });
  return stdout;
}

/** Writes a schema into a folder, and generates `client/` and `identities/` beside it. */
export function generateInto(
  folder,
  provider,
  models,
  { client = true, identities = "", datasource = "", features = [] } = {},
) {
  const clientBlock = `generator client {
  provider        = "prisma-client"
  output          = "client"
  previewFeatures = ${JSON.stringify(["views", "partialIndexes", ...features])}
}`;
  const identitiesBlock = `generator identities {
  provider = "node dist/generator/bin.js"
  output   = "identities"
  ${identities}
}`;
  const blocks = [client && clientBlock, identities !== false && identitiesBlock, models];
  const schema = join(folder, "schema.prisma");
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    schema,
    `datasource db {\n  provider = "${provider}"\n  ${datasource}\n}\n${blocks.filter(Boolean).join("\n")}`,
  );
  return prisma("generate", "--schema", schema);
}
