import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { run } from "../support/run.js";

/** The app's own tools, and none of the checkout's. */
export function appEnv(cwd) {
  const paths = process.env.PATH.split(delimiter).filter((path) => !path.includes("node_modules"));
  return {
    PATH: [join(cwd, "node_modules/.bin"), ...paths].join(delimiter),
    // Generating only needs the file to exist.
    PRISMA_SCHEMA_ENGINE_BINARY: process.execPath,
  };
}

/** What the manual tells a user to do, from `init` to a production build. */
export function adopt(cwd, { base, hasRunners }) {
  const tool = (command, ...args) => run(command, args, { cwd, env: appEnv(cwd) });
  const fillIn = (folder, closed, open) => {
    const path = join(cwd, base, "app", folder, "access.ts");
    const text = readFileSync(path, "utf8");
    assert.ok(text.includes(closed), `${path} lacks the closed rule: ${closed}`);
    writeFileSync(path, text.replaceAll(closed, open));
  };

  tool("to-param", "init");
  tool("prisma", "generate");
  tool("to-param", "check", "--strict", "--client", `${base}/lib/db.ts`);
  tool("to-param", "check", "--strict", "--url", "file:app.db");

  tool("to-param", "scaffold", "Product");
  tool("to-param", "scaffold", "Link", "--client", `${base}/lib/client.ts`);
  tool("to-param", "scaffold", "Org", "--by", "slug");
  tool("to-param", "scaffold", "Project", "--under", "Org", "--by", "slug");
  tool("to-param", "scaffold", "Team", "--by", "slug", "--path", "/");
  tool("to-param", "scaffold", "Board", "--under", "Team", "--by", "slug", "--path", "/");
  for (const folder of ["products", "links", "teams"]) fillIn(folder, "return null;", "return {};");
  fillIn("orgs", "return null;", 'return { slug: { not: "hidden" } };');
  for (const folder of [
    "products",
    "links",
    "orgs",
    "orgs/[org]/projects",
    "teams",
    "[team]/boards",
  ]) {
    fillIn(folder, "return false;", "return true;");
  }
  // With these two, one build also shows the scaffold before each rule is filled in.
  tool("to-param", "scaffold", "Product", "--path", "closed");
  tool("to-param", "scaffold", "Product", "--path", "read-only");
  fillIn("read-only", "return null;", "return { storeId: 7 };");

  if (hasRunners) {
    tool("vitest", "run");
    tool("jest");
  }
  // It type-checks too.
  tool("next", "build");
}
