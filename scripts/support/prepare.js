import { randomBytes } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { root, run, step } from "./run.js";

export const EXAMPLE = "examples/saas";

function requireNode() {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major > 20 || (major === 20 && minor >= 19)) return;
  console.error(`This needs Node 20.19 or later, and this is ${process.version}.`);
  process.exit(1);
}

/** Installs the packages if the lock file is newer than they are, and builds the library. */
export function prepareLibrary() {
  requireNode();
  const installed = join(root, "node_modules/.package-lock.json");
  const changedAt = (path) => statSync(path).mtimeMs;
  if (!existsSync(installed) || changedAt(installed) < changedAt(join(root, "package-lock.json"))) {
    step("Installing packages and building the library");
    run("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"]);
    // `npm ci` builds the library too, unless the user has turned install scripts off.
    if (existsSync(join(root, "dist/generator/bin.js"))) return;
  }
  step("Building the library");
  run("node", ["scripts/build-lib.js"]);
}

export function generateApp() {
  step("Generating the Prisma client and the identities");
  run("prisma", ["generate"]);
}

export function prepareDatabase(env) {
  step("Migrating the database");
  run("prisma", ["migrate", "deploy"], { env });
  step("Seeding");
  run("tsx", ["prisma/seed.ts"], { env });
}

export function generateExample() {
  step("Generating the example's client and identities");
  run("prisma", ["generate"], { cwd: join(root, EXAMPLE) });
}

/** The example keeps no data that matters, so it has no migrations, and starts afresh. */
export function prepareExampleDatabase(env) {
  const cwd = join(root, EXAMPLE);
  step("Creating and seeding the example's database");
  if (!env) rmSync(join(cwd, "prisma/saas.db"), { force: true });
  run("prisma", ["db", "push"], { env, cwd });
  run("tsx", ["prisma/seed.ts"], { env, cwd });
}

/** Next reads this file, and git ignores it. A new secret would end every link that was sent. */
export function prepareSecret(directory) {
  const path = join(root, directory, ".env.local");
  if (
    process.env.LINK_SECRET ||
    (existsSync(path) && /^LINK_SECRET=/m.test(readFileSync(path, "utf8")))
  )
    return;
  step("Making a secret for signed links, in .env.local");
  appendFileSync(path, `\nLINK_SECRET=${randomBytes(32).toString("hex")}\n`, { mode: 0o600 });
}
