import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const read = (path) => readFileSync(`examples/saas/${path}`, "utf8");

const linesOfCode = (text) =>
  text
    .replace(/^import[^;]*;/gm, "")
    .split("\n")
    .filter((line) => !/^\s*($|\/\/|\/?\*)/.test(line)).length;

test("the example's glue is as long as its README says, and at most 108 lines", () => {
  const glue = readdirSync("examples/saas/glue").map((name) => `glue/${name}`);
  const files = [...glue, "proxy.ts", "app/api/links/[domain]/[...key]/route.ts"];
  const total = files.reduce((sum, file) => sum + linesOfCode(read(file)), 0);
  expect(read("README.md")).toContain(`**${total} lines**`);
  expect(total).toBeLessThanOrEqual(108);
});
