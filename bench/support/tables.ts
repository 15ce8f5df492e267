export const ROWS = 200_000;

/** For each table: how many rows share a first part, and after how many the second repeats. */
const SHAPES = { shared: [20_000, 20_000], sparse: [4, ROWS], grid: [500, 500] };

/** 200 events a day from 20 sources, going back in time. The larger table has the longer history. */
const EVENTS = { recent: 100_000, history: 1_000_000 };

/** The key of a table's nth row. Rows sort in the order of n. */
export function keyOf(table, n) {
  const [group, cycle] = SHAPES[table];
  return { a: Math.floor(n / group), b: `SKU-${100_000 + (n % cycle)}` };
}

export const MODELS = [
  ...Object.keys(SHAPES).map(
    (name) => `model ${name} {\n a Int\n b String\n title String\n stock Int\n @@id([a, b])\n}`,
  ),
  ...Object.keys(EVENTS).map(
    (name) =>
      `model ${name} {\n id Int @id\n source String\n at DateTime\n @@index([at, source])\n}`,
  ),
].join("\n");

const DIALECTS = {
  sqlite: {
    numbers: (count) =>
      `(WITH RECURSIVE s(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM s LIMIT ${count}) SELECT n FROM s)`,
    divide: "/",
    instant: (seconds) => `strftime('%Y-%m-%dT%H:%M:%f+00:00', ${seconds}, 'unixepoch')`,
    analyze: "ANALYZE",
  },
  postgresql: {
    numbers: (count) => `generate_series(0, ${count - 1}) n`,
    divide: "/",
    instant: (seconds) => `to_timestamp(${seconds}) AT TIME ZONE 'UTC'`,
    analyze: "VACUUM ANALYZE",
  },
  mysql: {
    numbers: (count) => `(SELECT seq AS n FROM seq_0_to_${count - 1}) s`,
    divide: "DIV",
    instant: (seconds) => `TIMESTAMP '1970-01-01 00:00:00' + INTERVAL (${seconds}) SECOND`,
    analyze: "ANALYZE TABLE",
  },
};

/** In SQL, since `createMany` would take minutes. */
export async function fillTables({ plain, provider }) {
  const { numbers, divide, instant, analyze } = DIALECTS[provider];
  async function fill(table, count, columns) {
    await plain.$executeRawUnsafe(`INSERT INTO ${table} SELECT ${columns} FROM ${numbers(count)}`);
    await plain.$executeRawUnsafe(`${analyze} ${table}`);
  }
  for (const [table, [group, cycle]] of Object.entries(SHAPES)) {
    const key = `n ${divide} ${group}, concat('SKU-', 100000 + n % ${cycle})`;
    await fill(table, ROWS, `${key}, concat('Product ', n), n`);
  }
  for (const [table, count] of Object.entries(EVENTS)) {
    await fill(
      table,
      count,
      `n, concat('source-', 10 + n % 20), ${instant("1704067199 - n * 432")}`,
    );
  }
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
