import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";

const DECLARATION = /^(?:export )?(?:async )?(?:function\*?|const|class|type|interface) (\w+)/gm;

/** Two entries each export a thing of their own under such a name. */
const PUBLIC_TWICE = ["Finders", "Grouping", "finders", "grouping", "month"];

test("a name is declared in one file, so that it means one thing", () => {
  const files = new Map();
  for (const file of readdirSync(import.meta.dirname, { recursive: true })) {
    if (!/(?<!\.test)\.tsx?$/.test(file)) continue;
    const source = readFileSync(join(import.meta.dirname, file), "utf8");
    for (const [, name] of source.matchAll(DECLARATION))
      files.set(name, new Set(files.get(name)).add(file));
  }
  const repeated = [...files].filter(([, { size }]) => size > 1);
  expect(repeated.map(([name]) => name).sort((a, b) => (a < b ? -1 : 1))).toEqual(PUBLIC_TWICE);
});
