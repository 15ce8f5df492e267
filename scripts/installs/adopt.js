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
  /** Gives the closed functions of a file these results, in their order. The last serves for the rest. */
  const fillIn = (file, ...results) => {
    const path = join(cwd, base, "app", file.endsWith(".ts") ? file : `${file}/access.ts`);
    const text = readFileSync(path, "utf8");
    assert.ok(text.includes("return null;"), `${path} has no closed rule`);
    const next = () => `return ${results.length > 1 ? results.shift() : results[0]};`;
    writeFileSync(path, text.replaceAll("return null;", next));
  };

  tool("to-param", "init");
  tool("prisma", "generate");
  tool("to-param", "check", "--strict", "--client", `${base}/lib/db.ts`);
  tool("to-param", "check", "--strict", "--url", "file:app.db");

  tool("to-param", "scaffold", "Product");
  tool(
    "to-param",
    "scaffold",
    "Link",
    "--by",
    "domain,digest",
    "--client",
    `${base}/lib/client.ts`,
  );
  tool("to-param", "scaffold", "Org", "--by", "slug");
  tool(
    "to-param",
    "scaffold",
    "Project",
    "--under",
    "Org",
    "--by",
    "slug",
    "--fields",
    "seats,isPublic,startsAt",
  );
  tool("to-param", "scaffold", "Team", "--by", "slug", "--path", "/");
  tool("to-param", "scaffold", "Board", "--under", "Team", "--by", "slug", "--path", "/");
  tool("to-param", "scaffold", "Note", "--fields", "body,memo,amount,categoryId");
  for (const folder of ["products", "links", "teams", "orgs/[org]/projects", "[team]/boards"])
    fillIn(folder, "{}");
  fillIn("orgs", '{ slug: { not: "hidden" } }', "{}");
  fillIn("_scaffold/viewer.ts", '{ id: "me" }');
  const ofViewer = '{ ownerId: _context.viewer?.id ?? "" }';
  fillIn("notes", ofViewer, `{ category: ${ofViewer} }`, "{}");
  // With these two, one build also shows the scaffold before each rule is filled in.
  tool("to-param", "scaffold", "Product", "--path", "closed");
  tool("to-param", "scaffold", "Product", "--path", "read-only");
  fillIn("read-only", "{ storeId: 7 }", "null");

  if (hasRunners) {
    tool("vitest", "run");
    tool("jest");
  }
  // It type-checks too.
  tool("next", "build");
}
