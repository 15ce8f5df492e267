// Installs the package as a user would, into new apps outside the checkout, and uses each of them.
//   node scripts/check-installs.js [--keep] [next16-pnpm next15-git …]
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { adopt } from "./installs/adopt.js";
import { createApp } from "./installs/create-app.js";
import { MATRIX } from "./installs/matrix.js";
import { publishLocally } from "./installs/publish-locally.js";
import { withServer } from "./installs/server.js";
import { visit } from "./installs/visit.js";
import { walkThrough } from "./installs/walk-through.js";
import { step } from "./support/run.js";

const { values, positionals } = parseArgs({
  options: { keep: { type: "boolean" } },
  allowPositionals: true,
});
const GUIDES = { "guide-prisma-8": 8, "guide-prisma-7": 7 };
const names = [...MATRIX.map(({ name }) => name), ...Object.keys(GUIDES)];
const isAsked = (name) => !positionals.length || positionals.includes(name);
const unknown = positionals.find((name) => !names.includes(name));
if (unknown) {
  console.error(`There is no app "${unknown}". Choose from ${names.join(", ")}.`);
  process.exit(1);
}

const folder = mkdtempSync(join(tmpdir(), "to-param-installs-"));
process.on("SIGINT", () => process.exit(130));
process.on("exit", () => {
  if (values.keep) console.log(`\nThe apps are kept in ${folder}`);
  else rmSync(folder, { recursive: true, force: true });
});

step("Packing the library");
const sources = publishLocally(folder);
const results = [];

for (const app of MATRIX.filter(({ name }) => isAsked(name))) {
  const start = Date.now();
  const cwd = join(folder, app.name);
  step(`${app.name}: installing`);
  createApp(cwd, app, sources[app.source]);
  step(`${app.name}: init, scaffold, check and build`);
  adopt(cwd, app);
  step(`${app.name}: pages and actions`);
  await withServer(cwd, (origin) => visit(origin, app));
  const { next, prisma, typescript } = app.stack;
  const seconds = Math.round((Date.now() - start) / 1000);
  results.push({ app: app.name, next, prisma, typescript, generator: app.generator, seconds });
}

for (const [name, prisma] of Object.entries(GUIDES).filter(([one]) => isAsked(one))) {
  step(`${name}: following "Getting started" in an empty folder`);
  const start = Date.now();
  await walkThrough(join(folder, name), sources.tarball, prisma);
  results.push({ app: name, prisma, seconds: Math.round((Date.now() - start) / 1000) });
}

step("Every install works");
console.table(results);
