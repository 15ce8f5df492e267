import { join } from "node:path";
import { root, run, runQuietly, step } from "./run.js";

export const PRISMA_8_EXAMPLE = "examples/prisma-8";

const inExample = (path) => join(root, PRISMA_8_EXAMPLE, path);

export function generatePrisma8Example() {
  step("Emitting the Prisma 8 example's contract and identities");
  run("node", [inExample("prisma/control.js"), "emit"]);
  const paths = {
    contract: "generated/contract.json",
    schema: "prisma",
    output: "generated/identities",
  };
  const options = Object.entries(paths).flatMap(([name, path]) => [`--${name}`, inExample(path)]);
  run("node", ["dist/generator/bin.js", "generate", ...options]);
}

/** Serves a new, seeded database from this process's memory. Until it stops, nothing here may block. */
export async function startPrisma8Database() {
  step("Starting and seeding PostgreSQL in memory");
  const { startPglite } = await import("./pglite.js");
  const { url, stop } = await startPglite();
  const env = { DATABASE_URL: url };
  await runQuietly("node", [inExample("prisma/control.js"), "init"], { env });
  await runQuietly("tsx", [inExample("prisma/seed.ts")], { env });
  return { env, stop };
}
