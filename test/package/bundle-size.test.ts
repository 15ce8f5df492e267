import { expect, test } from "vitest";
import { BUDGET, bundlers, entries, gzipped } from "../../bench/support/bundle-size.ts";

const files = Object.fromEntries(await entries());

async function workingBundle(bundler, name) {
  const code = await bundlers[bundler](files[name]);
  const { toParam } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  expect(toParam(["a b", "2024-01-01"])).toMatch(/^a~20b[-_]2024-01-01$/);
  return code;
}

/** The ways that miss the budget, as docs/performance.md says, with the size that each may not pass. */
const MISSES = {
  "esbuild, one declared identity": 4400,
  "esbuild, one generated identity": 3180,
};
const WAYS = Object.keys(bundlers).flatMap((bundler) =>
  Object.keys(files).map((name) => [bundler, name]),
);

test.each(WAYS)(
  "with %s, %s fits the browser budget, or is a known miss",
  async (bundler, name) => {
    const size = gzipped(await workingBundle(bundler, name));
    const ceiling = MISSES[`${bundler}, ${name}`];
    expect(size).toBeLessThanOrEqual(ceiling ?? BUDGET);
    // A miss that has been mended must leave the list.
    expect(size > BUDGET).toBe(ceiling !== undefined);
  },
);

test("esbuild keeps only the model and the kinds that a generated identity needs", async () => {
  const code = await workingBundle("esbuild", "one generated identity");
  expect(code.match(/(?<=\(\d+,)"Model\d+"/g)).toEqual(['"Model1"']);
  expect(new Set(code.match(/(?<=kind:")\w+/g))).toEqual(new Set(["string", "date"]));
});
