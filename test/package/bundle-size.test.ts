import { expect, test } from "vitest";
import { BUDGET, bundlers, entries, gzipped } from "../../bench/support/bundle-size.ts";

test("one identity fits the browser budget, declared or picked from 500 generated", async () => {
  const built = await entries();
  expect(built).toHaveLength(2);
  for (const [name, entry] of built) {
    const code = await bundlers.Rolldown(entry);
    const { toParam } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    expect(toParam(["a b", "2024-01-01"])).toMatch(/^a~20b[-_]2024-01-01$/);
    expect([name, Math.max(gzipped(code) - BUDGET, 0)]).toEqual([name, 0]);
  }
});
