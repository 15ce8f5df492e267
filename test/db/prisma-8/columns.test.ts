import "temporal-polyfill/full/global";
import { BigNumber } from "@prisma/orm-postgres/runtime";
import { identity, part } from "to-param";
import { resource } from "to-param/next";
import { day, finders, grouping } from "to-param/prisma-8";
import { afterAll, describe, expect, test } from "vitest";
import { startPglite, startServer } from "../../support/databases.ts";
import { connect8, generateFor8, initDatabase } from "../../support/prisma-8.ts";
import { verdictOf } from "../support/boards.ts";
import { folderFor } from "../support/generate.ts";
import { follow, propsOf } from "../support/requests.ts";
import { databasesFor8, PRISMA_8, range } from "../support/suite.ts";

const INSTANTS = ["2024-02-29T23:59:59.999Z", "2024-03-01T00:00:00Z"];
const OF_INSTANTS = ["2024-02-29T235959999Z", "2024-03-01"];
const FINE = ["2024-02-29T23:59:59.999999Z", "2024-03-01T00:00:00.000001Z"];
const DAYS = ["2024-02-29", "2024-03-01"];
const CLOCKS = ["09:30:00.123456", "23:59:59.999999"];
const from = (type, texts) => texts.map((text) => Temporal[type].from(text));

/** For each type of column: two values in their order, and their params. */
const TYPES = {
  DateTime: [INSTANTS.map((text) => new Date(text)), OF_INSTANTS],
  "DateTime(precision: 6)": [INSTANTS.map((text) => new Date(text)), OF_INSTANTS],
  "DateTime(as: string)": [FINE, OF_INSTANTS],
  "DateTime(as: temporal)": [from("Instant", FINE), OF_INSTANTS],
  Date: [DAYS, DAYS],
  "Date(as: temporal)": [from("PlainDate", DAYS), DAYS],
  Time: [CLOCKS, ["093000123", "235959999"]],
  "Time(as: temporal)": [from("PlainTime", CLOCKS), ["093000123", "235959999"]],
  Decimal: [
    ["-0.5", "9007199254740993.1"].map((text) => new BigNumber(text)),
    ["~2D0~2E5", "9007199254740993~2E1"],
  ],
  BigInt: [
    [-1n, 9007199254740993n],
    ["~2D1", "9007199254740993"],
  ],
  Role: [
    ["GUEST", "admin"],
    ["guest", "admin"],
  ],
  "pg.enum(Mood)": [
    ["sad", "OK"],
    ["sad", "ok"],
  ],
};

const modelOf = (type, at) => `model Key${at} {
  key   ${type} @id
  n     Int @default(0)
  other ${type}?
}`;

const SCHEMA = `// use prisma-8
capabilities {
  +postgres15
  +postgresDriver
}
enum Role {
  admin
  guest = "GUEST"
}
native_enum Mood {
  sad = "sad"
  ok  = "OK"
}
${Object.keys(TYPES).map(modelOf).join("\n")}
model Stamp {
  id Int @id
  at DateTime(precision: 6)
}
model Reading {
  id Int @id
  at DateTime(as: temporal)?
  @@index([at, id])
}
namespace shop {
  model Post {
    id        Int @id @default(autoincrement())
    slug      String(storage: varchar, length: 8) @unique @map("url_slug")
    tags      String[]
    meta      Json?
    notes     Json[]
    sizes     BigInt[]
    price     Decimal?
    updatedAt temporal.UpdatedAt
    @@map("posts")
  }
}`;

describe.each(databasesFor8([PRISMA_8]))("$label", async ({ name }) => {
  const folder = folderFor("columns-8");
  await generateFor8(folder, SCHEMA);
  const { database, stop } = await (name === "PGlite" ? startPglite() : startServer(name));
  await initDatabase(folder, database);
  const { db, pool, close } = connect8(folder, database);
  const ids = await import(`${folder}/identities/index.ts`);
  afterAll(async () => {
    await close();
    await stop();
  });

  function resourceOf(model, options, rule = () => ({})) {
    const ruled = model[0].toLowerCase() + model.slice(1);
    return resource(ids[model], finders(db, { [ruled]: rule })[ruled](options));
  }
  async function pagesOf(rows, take) {
    const open = (link) => rows.list(propsOf(link), { take });
    const first = await open("?");
    const pages = [first, ...(await follow(open, first, "next"))];
    const back = [...(await follow(open, pages.at(-1), "previous")).reverse(), pages.at(-1)];
    const [forwards, backwards] = [pages, back].map((some) => some.flatMap((page) => page.rows));
    expect(backwards).toEqual(forwards);
    return forwards;
  }

  test.each(Object.entries(TYPES).map(([type, given], at) => [type, `Key${at}`, ...given]))(
    "a key of %s names its row",
    async (_, model, values, params) => {
      const [rows, { toParam, fromParam }] = [resourceOf(model), ids[model]];
      const created = [
        await rows.create({ key: values[0] }),
        await rows.create({ key: values[1] }),
      ];
      expect(created.map(({ key }) => String(key))).toEqual(
        values.map((value) => expect.stringContaining(String(value).replace(/Z$/, ""))),
      );
      expect(created.map((row) => toParam(row))).toEqual(params);
      expect([
        await rows.load(params[1]),
        await rows.findMany(params),
        await pagesOf(rows, 1),
      ]).toEqual([created[1], created, created]);

      // A key as a param gives it may be stored too, and a rule may test it.
      const { key: other } = fromParam(params[0]);
      const ruled = resourceOf(
        model,
        {},
        () =>
          (row, { fns }) =>
            fns.or(row.other.isNull(), row.other.eq(values[0])),
      );
      expect(await verdictOf(ruled.update(created[0], { other: values[0] }))).toBe("ok");
      expect(await verdictOf(ruled.update(created[0], { other: values[1] }))).toBe("invalid other");
      expect(toParam({ key: (await rows.update(created[1], { other })).other })).toBe(params[0]);
      expect(
        await rows.upsertMany(values.map((key, n) => ({ key, n: n + 1, other: key }))),
      ).toEqual({ count: 2 });
      expect(await rows.deleteMany(created)).toEqual({ count: 2 });
    },
  );

  describe("times with microseconds", () => {
    // Five rows share each millisecond, and the later ones in it have the lower ids.
    const timeOf = (id) =>
      id % 7 === 6
        ? null
        : Temporal.Instant.from("2024-03-09T23:59:59.998Z").add({
            milliseconds: id % 4,
            microseconds: 900 - id,
          });
    const readings = range(24, (id) => ({ id, at: timeOf(id) }));
    test.each([
      ["asc", "first"],
      ["asc", "last"],
      ["desc", "first"],
      ["desc", "last"],
    ])("are paged %s with nulls %s", async (order, nulls) => {
      await resourceOf("Reading").upsertMany(readings);
      const sign = order === "asc" ? 1 : -1;
      const rank = ({ id, at }) => (at ? sign * (id % 4) : nulls === "first" ? -9 : 9);
      const sorted = readings.toSorted((a, b) => rank(a) - rank(b) || sign * (a.id - b.id));
      const rows = resourceOf("Reading", { sorts: { at: (row) => row.at[order]({ nulls }) } });
      for (const take of [1, 4, 30])
        expect((await pagesOf(rows, take)).map(({ id }) => id)).toEqual(sorted.map(({ id }) => id));
    });

    test("are found by the Date that they are read as", async () => {
      await pool.query(
        `INSERT INTO "Stamp" (id, at) SELECT n, timestamptz '2024-01-01 00:00:00.0005Z' + n * interval '1 ms' FROM generate_series(0, 2) n`,
      );
      const stamps = resourceOf("Stamp");
      const { at } = await stamps.load("1");
      const found = {};
      for (const test of ["eq", "neq", "gt", "gte", "lt", "lte", "in", "notIn"]) {
        const where = (row) => row.at[test](/in$/i.test(test) ? [at] : at);
        found[test] = (await stamps.all({ where })).map(({ id }) => id).join();
      }
      expect(found).toEqual({
        eq: "1",
        neq: "0,2",
        gt: "2",
        gte: "1,2",
        lt: "0",
        lte: "0,1",
        in: "1",
        notIn: "0,2",
      });
      expect(await verdictOf(stamps.delete({ id: 1 }, { where: { at } }))).toBe("ok");
    });

    test("are grouped in the database as in memory", async () => {
      await resourceOf("Reading").upsertMany(readings);
      const Daily = identity("Daily", { date: part.date().nullable() });
      const daily = grouping(ids.Reading, Daily, { date: day("at") }, { max: ["at"] });
      const { rows } = await daily.page(db);
      expect(rows.map(({ date, count }) => [date, count])).toEqual([
        ["2024-03-10", 11],
        ["2024-03-09", 10],
        [null, 3],
      ]);
      expect(JSON.stringify(daily.from(readings))).toBe(JSON.stringify(rows));
      const latest = await daily.page(db, { orderBy: { max: { at: "asc" } }, take: 1 });
      const next = await daily.page(db, { orderBy: { max: { at: "asc" } }, after: latest.next });
      expect([...latest.rows, ...next.rows].map(({ date }) => date)).toEqual([
        "2024-03-09",
        "2024-03-10",
        null,
      ]);
    });
  });

  test("a list that is left out is empty, and one of any type takes what its column does", async () => {
    const posts = resourceOf("Post");
    const post = await posts.create({ slug: "lists", sizes: [1] });
    expect([post.tags, post.notes, post.sizes]).toEqual([[], [], [1n]]);
    await posts.update(post, { notes: { set: [{ set: 1 }] } });
    const changed = await posts.update(post, { notes: { push: { a: 2 } }, sizes: { push: 2 } });
    expect([changed.notes, changed.sizes]).toEqual([
      [{ set: 1 }, { a: 2 }],
      [1n, 2n],
    ]);
  });

  test("a mapped model in a namespace is written, and its refusals name its fields", async () => {
    const posts = resourceOf("Post", {}, () => (post) => post.slug.neq("banned"));
    const post = await posts.create({ slug: "a", tags: ["x"], meta: { set: 1 }, price: "1.5" });
    const changed = await posts.update(post, {
      tags: { push: "y" },
      price: { multiply: 3 },
      meta: [null],
    });
    expect([changed.tags, `${changed.price}`, post.meta, changed.meta]).toEqual([
      ["x", "y"],
      "4.5",
      { set: 1 },
      [null],
    ]);
    expect(changed.updatedAt.toString() >= post.updatedAt.toString()).toBe(true);

    const refusals = [
      { slug: "a" },
      { slug: "banned" },
      { slug: "too long for it" },
      {},
      { slug: 7 },
      { slug: "b", tags: ["\0"] },
    ];
    const verdicts = [];
    for (const data of refusals)
      verdicts.push(await verdictOf(posts.create({ tags: [], ...data })));
    expect(verdicts).toEqual([
      "taken slug",
      "invalid slug",
      "invalid slug",
      "invalid slug",
      "invalid slug",
      "invalid tags",
    ]);
  });
});
