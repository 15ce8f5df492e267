import { expect, test } from "vitest";
import { BUDGET, bundlers, entries, gzipped } from "../../bench/support/bundle-size.ts";

const files = Object.fromEntries(await entries());

async function workingBundle(bundler, name) {
  const code = await bundlers[bundler](files[name]);
  const { toParam } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  expect(toParam(["a b", "2024-01-01"])).toMatch(/^a~20b[-_]2024-01-01$/);
  return code;
}

test.each([
  ["Rolldown", "one declared identity"],
  ["Rolldown", "one generated identity"],
  ["esbuild", "one declared with `to-param/part`"],
])("%s fits %s in the browser budget", async (bundler, name) => {
  expect(gzipped(await workingBundle(bundler, name))).toBeLessThanOrEqual(BUDGET);
});

test("esbuild keeps only the model and the kinds that a generated identity needs", async () => {
  const code = await workingBundle("esbuild", "one generated identity");
  expect(code.match(/(?<=\(\d+,)"Model\d+"/g)).toEqual(['"Model1"']);
  expect(new Set(code.match(/(?<=kind:")\w+/g))).toEqual(new Set(["string", "date"]));
});
