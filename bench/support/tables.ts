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

const belongsTo = (model) => `${model} ${model} @relation(fields: [${model}_id], references: [id])`;

/** The URL of the nth run. An org has 5 projects, a project 2 environments, and one of those 20 runs. */
export function paramsOfRun(n) {
  const slug = (name, size, cycle) => `${name}-${Math.floor(n / size) % cycle}`;
  return {
    org: slug("org", 200, ROWS),
    project: slug("project", 40, 5),
    env: slug("env", 20, 2),
    id: slug("run", 1, 20),
  };
}

export const MODELS = [
  ...Object.keys(SHAPES).map(
    (name) => `model ${name} {\n a Int\n b String\n title String\n stock Int\n @@id([a, b])\n}`,
  ),
  ...Object.keys(EVENTS).map(
    (name) =>
      `model ${name} {\n id Int @id\n source String\n at DateTime\n @@index([at, source])\n}`,
  ),
  `model org {\n id Int @id\n slug String @unique\n members member[]\n projects project[]\n issues issue[]\n}`,
  `model issue {\n id Int @id\n org_id Int\n title String\n at DateTime\n ${belongsTo("org")}\n @@index([org_id, at, id])\n}`,
  `model member {\n org_id Int\n user_id Int\n ${belongsTo("org")}\n @@id([org_id, user_id])\n}`,
  `model project {\n id Int @id\n org_id Int\n slug String\n ${belongsTo("org")}\n envs env[]\n @@unique([org_id, slug])\n}`,
  `model env {\n id Int @id\n project_id Int\n slug String\n ${belongsTo("project")}\n runs run[]\n @@unique([project_id, slug])\n}`,
  `model run {\n id Int @id\n env_id Int\n code String\n at DateTime\n ${belongsTo("env")}\n @@unique([env_id, code])\n @@index([at, id])\n}`,
  `model click {\n id Int @id\n country String\n at DateTime\n @@index([at, country])\n @@index([country])\n}`,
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
  await fill("org", ROWS / 200, "n, concat('org-', n)");
  await fill("member", ROWS / 20, `n ${divide} 10, n % 10`);
  await fill("project", ROWS / 40, `n, n ${divide} 5, concat('project-', n % 5)`);
  await fill("env", ROWS / 20, `n, n ${divide} 2, concat('env-', n % 2)`);
  // Four runs share each time, and their order is not that of the key.
  const time = instant(`1704067199 - (n * 7919 % ${ROWS / 4})`);
  await fill("run", ROWS, `n, n ${divide} 20, concat('run-', n % 20), ${time}`);
  // One org has nine in ten.
  await fill(
    "issue",
    ROWS,
    `n, CASE WHEN n % 10 = 0 THEN n ${divide} 200 ELSE 1 END, concat('Issue ', n), ${time}`,
  );
  // 90 days. The product of two remainders makes some of the countries much busier than others.
  const country = "concat('country-', (n % 13) * (n % 17))";
  await fill("click", ROWS, `n, ${country}, ${instant(`1704067199 - n * 3888 ${divide} 100`)}`);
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
