import { allocated, fastest, median, race, range } from "./support/measure.ts";
import { rawLookups } from "./support/raw-sql.ts";
import { keyOf, ROWS, scattered } from "./support/tables.ts";

const stocks = (rows) => rows.map((row) => Number(row.stock)).sort((a, b) => a - b);

/** Fresh keys for every round, so that no cache of plans or results is flattered. */
function keysFor(table, count) {
  const limit = table === "shared" ? 20_000 : ROWS;
  return range(30, (round) => scattered(count, limit, round).map((n) => keyOf(table, n)));
}

export async function* lookups(context) {
  yield* one(context);
  yield* many(context, "shared", "share a first part", 15, 2);
  yield* many(context, "sparse", "are sparse", 5, 3);
  yield* many(context, "grid", "lie on a dense grid", 5, 3);
  yield* growth(context);
  yield* paging(context);
  yield* tags(context);
}

async function* one({ plain, db }) {
  const keys = scattered(3000, ROWS, 0).map((n) => keyOf("shared", n));
  const times = await race(
    {
      ours: (round) => db.shared.findByKey(keys[round]),
      theirs: (round) => plain.shared.findUnique({ where: { a_b: keys[round] } }),
    },
    { rounds: 2000, warmUp: 1000 },
  );
  yield { work: "`findByKey`", beside: "`findUnique`", ...times, atMost: 1.1, isHeadline: true };
}

async function* many(context, table, shape, faster, atMost) {
  const { plain, db } = context;
  const keys = keysFor(table, 1000);
  const ways = Object.entries(rawLookups(context, table, table === "shared"));
  const { ours, unique, ...raw } = await race(
    {
      ours: (round) => db[table].findManyByKey(keys[round]),
      unique: (round) =>
        Promise.all(keys[round].map((a_b) => plain[table].findUnique({ where: { a_b } }))),
      ...Object.fromEntries(ways.map(([name, find]) => [name, (round) => find(keys[round])])),
    },
    { answer: stocks, rounds: 15, warmUp: 5 },
  );
  const work = `1,000 keys that ${shape}`;
  const [way, theirs] = fastest(raw);
  yield { work, beside: "`Promise.all` of `findUnique`", ours, theirs: unique, faster };
  yield {
    work,
    beside: `the best raw SQL: ${way}`,
    ours,
    theirs,
    atMost,
    isHeadline: table === "sparse",
  };
}

async function* growth({ db }) {
  for (const [table, work] of [
    ["shared", "10,000 keys that share a first part"],
    ["sparse", "10,000 sparse keys"],
  ]) {
    const [ours, theirs] = [10_000, 1000].map((count) => {
      const keys = keysFor(table, count);
      return (round) => db[table].findManyByKey(keys[round]);
    });
    const times = await race(
      { ours, theirs },
      { rounds: 15, answer: (rows) => rows.includes(null) },
    );
    yield { work, beside: "1,000 keys, in time", ...times, atMost: 12 };

    const megabytes = async (find) => {
      const sizes = [];
      for (let round = 0; round < 5; round++) sizes.push(await allocated(() => find(round)));
      return median(sizes) / 1e6;
    };
    const sizes = { ours: await megabytes(ours), theirs: await megabytes(theirs) };
    yield { work, beside: "1,000 keys, in memory", ...sizes, unit: "MB", atMost: 12 };
  }
}

async function* paging({ plain, db, ids }) {
  const key = keyOf("shared", 180_000);
  const ours = async () =>
    (await db.shared.pageByKey({ after: ids.shared.toParam(key), take: 50 })).rows;
  const cursor = () =>
    plain.shared.findMany({
      cursor: { a_b: key },
      orderBy: [{ a: "asc" }, { b: "asc" }],
      skip: 1,
      take: 50,
    });
  const first = async () => (await db.shared.pageByKey({ take: 50 })).rows;

  const work = "`pageByKey` at row 180,000";
  const beside = await race(
    { ours, theirs: first },
    { rounds: 301, warmUp: 200, answer: (rows) => rows.length },
  );
  yield {
    work,
    beside: "Prisma's `cursor`",
    ...(await race({ ours, theirs: cursor })),
    faster: 20,
  };
  yield { work, beside: "our first page", ...beside, atMost: 1.5 };
}

async function* tags({ plain, db, byKey }) {
  const tagged = plain.$extends(byKey({ tag: true }));
  const query = { where: { a: 3 }, orderBy: { b: "asc" }, take: 10_000 };
  const { ours, bare, extended } = await race(
    {
      ours: () => tagged.shared.findMany(query),
      bare: () => plain.shared.findMany(query),
      extended: () => db.shared.findMany(query),
    },
    { answer: stocks, rounds: 31 },
  );
  const row = { work: "10,000 tagged rows", ours, atMost: 1.3 };
  yield { ...row, beside: "untagged, from a client with no extension", theirs: bare };
  yield { ...row, beside: "untagged, from `byKey()`", theirs: extended };
}
