import { range } from "./measure.ts";

export const ROWS = 200_000;

/** The key of the nth row in each table. All sort in the order of n. */
export const KEYS = {
  shared: (n) => ({ a: Math.floor(n / 20_000), b: `SKU-${100_000 + (n % 20_000)}` }),
  sparse: (n) => ({ a: Math.floor(n / 4), b: `SKU-${100_000 + n}` }),
  grid: (n) => ({ a: Math.floor(n / 500), b: `SKU-${100_000 + (n % 500)}` }),
};

export const MODELS = [
  ...Object.keys(KEYS).map(
    (name) => `model ${name} {\n a Int\n b String\n title String\n stock Int\n @@id([a, b])\n}`,
  ),
  ...["recent", "history"].map(
    (name) =>
      `model ${name} {\n id Int @id\n source String\n at DateTime\n @@index([at, source])\n}`,
  ),
].join("\n");

export async function fill({ plain, provider }, table, count, make) {
  for (let start = 0; start < count; start += 10_000) {
    await plain[table].createMany({ data: range(10_000, (at) => make(start + at)) });
  }
  await plain.$executeRawUnsafe(
    {
      sqlite: `ANALYZE ${table}`,
      postgresql: `VACUUM ANALYZE ${table}`,
      mysql: `ANALYZE TABLE ${table}`,
    }[provider],
  );
}

/** Distinct numbers below a limit that look random, and differ from round to round. */
export function scattered(count, limit, round) {
  const picked = new Set();
  for (let state = 1 + round * 7919; picked.size < count;) {
    state = (state * 48_271) % 2_147_483_647;
    picked.add(state % limit);
  }
  return [...picked];
}
