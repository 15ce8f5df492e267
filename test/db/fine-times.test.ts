import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { AmbiguousKeyError, finders, grouping } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { inNewDatabase } from "./support/own-schema.ts";
import { range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

function models(provider) {
  const fine = provider === "mysql" ? "@db.DateTime(6)" : "@db.Timestamptz(6)";
  return `
/// @identity([at])
model Tick {
  id    Int       @id
  at    DateTime  @unique ${fine}
  seen  DateTime? ${fine}
  value Int       @default(0)
  marks Mark[]
}

model Mark {
  id     Int  @id
  tickId Int
  tick   Tick @relation(fields: [tickId], references: [id], onDelete: Cascade)
}

model Sample {
  n     Int
  at    DateTime ${fine}
  value Int      @default(0)
  @@id([n, at])
}

model Pulse {
  at    DateTime @id ${fine}
  n     Int      @unique
  value Int      @default(0)
}

model Alarm {
  at DateTime @id @db.Time(6)
}

model Odd {
  value ${provider === "mysql" ? "Float @id @db.Float" : "DateTime @id @db.Timetz(3)"}
}`;
}

const at = (milliseconds) => new Date(Date.UTC(2024, 0, 1) + milliseconds);
const stored = (microseconds) => `'2024-01-01 00:00:00.${String(microseconds).padStart(6, "0")}'`;
const increment = { value: { increment: 1 } };
const notFound = { code: "P2025" };

inNewDatabase(["PostgreSQL", "PGlite", "MariaDB", "MySQL"], "fine", models, (app, { provider }) => {
  const run = (sql) =>
    app.db.$executeRawUnsafe(provider === "mysql" ? sql.replaceAll('"', "`") : sql);
  const idsOf = (rows) => rows.map((row) => row?.id ?? null);
  const values = async (model) =>
    (await app.db[model].findMany({ orderBy: { at: "asc" } })).map((row) => row.value);

  // Two rows share the millisecond 123. One is alone in 200, and one lies at the start of 201.
  beforeEach(async () => {
    const times = [123_000, 123_456, 200_999, 201_000].map(stored);
    for (const model of ["tick", "sample"]) await app.db[model].deleteMany();
    await run(
      `INSERT INTO "Tick" (id, at, seen) VALUES ${times.map((one, id) => `(${id}, ${one}, ${id ? one : null})`).join()}`,
    );
    await run(`INSERT INTO "Sample" (n, at) VALUES ${times.map((one) => `(1, ${one})`).join()}`);
  });

  describe.each([
    ["tick", "a row that has another key", (time) => ({ at: at(time) }), { id: 9 }],
    ["sample", "a row that has no other key", (time) => ({ n: 1, at: at(time) }), {}],
  ])("%s, %s", (name, _, keyAt, create) => {
    const [shared, alone, next, free] = [123, 200, 201, 199].map(keyAt);

    test("a key that two rows are read with is ambiguous, and changes nothing", async () => {
      const model = app.db[name];
      for (const query of [
        model.findByKey(shared),
        model.findByKeyOrThrow(shared),
        model.findManyByKey([alone, shared]),
        model.updateByKey(shared, { data: increment }),
        model.upsertByKey(shared, { create, update: increment }),
        model.deleteByKey(shared),
        model.updateManyByKey([alone, shared], { data: increment }),
        model.deleteManyByKey([alone, shared]),
      ])
        await expect(query).rejects.toThrow(AmbiguousKeyError);
      expect(await values(name)).toEqual([0, 0, 0, 0]);
    });

    test("the one row of a millisecond is found, and written", async () => {
      const model = app.db[name];
      expect(await model.findByKey(alone)).toMatchObject(alone);
      const many = [next, alone, free, ...range(300, (n) => keyAt(1000 + n))];
      expect((await model.findManyByKey(many)).filter(Boolean)).toMatchObject([next, alone]);
      const select = { value: true };
      expect(await model.updateByKey(alone, { data: increment, select })).toEqual({ value: 1 });
      expect(await model.updateByKey(alone, { data: {}, select })).toEqual({ value: 1 });
      expect(await model.upsertByKey(alone, { create, update: increment, select })).toEqual({
        value: 2,
      });
      expect(await model.updateManyByKey(many, { data: increment })).toEqual({ count: 2 });
      await expect(model.deleteByKey(alone, { where: { value: 0 } })).rejects.toMatchObject(
        notFound,
      );
      expect(await values(name)).toEqual([0, 0, 3, 1]);
      expect(await model.deleteByKey(alone)).toMatchObject({ ...alone, value: 3 });
      expect(await model.upsertByKey(free, { create, update: increment })).toMatchObject(free);
      expect(await values(name)).toEqual([0, 0, 0, 1]);
    });

    test("such a row can be given another key, and deleted among others", async () => {
      const model = app.db[name];
      expect(await model.deleteManyByKey([free, next])).toEqual({ count: 1 });
      expect(await model.updateByKey(alone, { data: { at: at(5) }, rekey: true })).toMatchObject(
        keyAt(5),
      );
      expect(await model.count()).toBe(3);
    });

    test("of two writes that race on a where, one wins", async () => {
      const write = () => app.db[name].updateByKey(alone, { where: { value: 0 }, data: increment });
      const outcomes = await Promise.allSettled([write(), write()]);
      expect(outcomes.map((one) => String(one.reason?.code ?? "won")).toSorted()).toEqual([
        "P2025",
        "won",
      ]);
      expect(await values(name)).toEqual([0, 0, 1, 0]);
    });
  });

  test("a write by another key reaches its own row, though the primary keys read alike", async () => {
    await run(
      `INSERT INTO "Pulse" (at, n) VALUES (${stored(123_000)}, 1), (${stored(123_456)}, 2)`,
    );
    const [{ pulse }, by] = [app.db, "n"];
    expect(await pulse.updateByKey([2], { by, data: increment })).toMatchObject({ n: 2, value: 1 });
    await pulse.upsertByKey([2], { by, create: { at: at(0) }, update: increment });
    expect(await values("pulse")).toEqual([0, 2]);
    expect(await pulse.deleteByKey([2], { by })).toMatchObject({ n: 2 });
    expect(await pulse.findMany()).toMatchObject([{ n: 1 }]);
  });

  test("a resource reads the one row of a millisecond, also as a parent", async () => {
    const { Tick, Mark } = app.ids;
    await app.db.mark.createMany({ data: range(3, (id) => ({ id, tickId: id })) });
    const find = finders(app.db, { tick: () => ({}), mark: "tick" });
    const tickRoute = route("/ticks/[tick]", Tick);
    const ticks = resource(tickRoute, find.tick());
    const marks = resource(tickRoute.nest("/marks/[id]", Mark), find.mark());
    const paramAt = (time) => Tick.toParam([at(time)]);
    const props = (time, more) => ({ params: { tick: paramAt(time), ...more }, searchParams: {} });

    expect(await ticks.load(props(200))).toMatchObject({ id: 2 });
    expect(await outcomeOf(ticks.load(props(199)))).toBe(404);
    expect(await marks.load(props(200, { id: "2" }))).toMatchObject({ id: 2 });
    expect(idsOf((await marks.list(props(200))).rows)).toEqual([2]);
    expect(idsOf(await ticks.findMany([201, 200].map(paramAt)))).toEqual([3, 2]);
    await expect(ticks.load(props(123))).rejects.toThrow(AmbiguousKeyError);
    await expect(ticks.findMany([paramAt(123)])).rejects.toThrow(AmbiguousKeyError);
    await expect(marks.list(props(123))).rejects.toThrow(AmbiguousKeyError);
  });

  test.each([
    [{ seen: at(200) }, [2]],
    [{ seen: at(200).toISOString() }, [2]],
    [{ seen: { equals: at(123) } }, [1]],
    [{ seen: { in: [at(123), at(200)] } }, [1, 2]],
    [{ seen: { in: [] } }, []],
    [{ seen: { not: at(200) } }, [1, 3]],
    [{ seen: { not: { equals: at(200) } } }, [1, 3]],
    [{ seen: { not: { in: [at(123), at(200)] } } }, [3]],
    [{ seen: { notIn: [at(123), at(200)] } }, [3]],
    [{ seen: { not: null } }, [1, 2, 3]],
    [{ seen: null }, [0]],
    [{ NOT: { seen: at(200) } }, [1, 3]],
    [{ seen: { gt: at(123), lte: at(200) } }, [2]],
    [{ OR: [{ id: 0 }, { seen: { in: [at(200)] }, AND: { value: 0 } }] }, [0, 2]],
    [{ marks: { some: { tick: { seen: { in: [at(200)] } } } } }, [2]],
  ])("in the where %j, a Date stands for its millisecond", async (where, expected) => {
    await app.db.mark.createMany({ data: range(4, (id) => ({ id, tickId: id })) });
    const keys = range(4, (id) => [id]);
    const findMany = ({ args, query }) => query({ ...args, where: { ...args.where, AND: [] } });
    const settingAnd = app.db.$extends({ query: { tick: { findMany } } });
    for (const { tick } of [app.db, settingAnd])
      expect(idsOf((await tick.findManyByKey(keys, { by: "id", where })).filter(Boolean))).toEqual(
        expected,
      );
    const ticks = resource(app.ids.Tick.by.id, finders(app.db, { tick: () => where }).tick());
    expect(idsOf((await ticks.findMany(keys.map(String))).filter(Boolean))).toEqual(expected);
  });

  test("a write is guarded by the time that was read", async () => {
    const row = await app.db.tick.findByKey([2], { by: "id" });
    const ticks = resource(app.ids.Tick.by.id, finders(app.db, { tick: () => ({}) }).tick());
    await app.db.tick.updateByKey(row, { by: "id", where: { seen: row.seen }, data: increment });
    await ticks.update(row, increment, { where: { seen: row.seen } });
    const stale = ticks.update(row, increment, { where: { seen: at(199) } });
    await expect(stale).rejects.toMatchObject({ reason: "stale" });
    expect(await values("tick")).toEqual([0, 0, 2, 0]);
  });

  test("a constraint column with microseconds comes from the row or from where", async () => {
    const plain = app.db.$parent;
    const { tick } = plain.$extends(app.byKey({ constraints: { Tick: ["seen"] } }));
    expect(await tick.findByKey({ id: 2, seen: at(200) }, { by: "id" })).toMatchObject({ id: 2 });
    expect(await tick.deleteByKey([2], { by: "id", where: { seen: at(200) } })).toMatchObject({
      id: 2,
    });
  });

  test("a group by such a column is found, and so are its rows", async () => {
    const Moment = identity("Moment", { at: part.datetime() });
    const moments = grouping(app.ids.Tick, Moment, { at: "at" });
    expect(await moments.find(app.db, [at(200)])).toMatchObject({ count: 1 });
    expect(idsOf(await app.db.tick.findMany({ where: moments.where([at(200)]) }))).toEqual([2]);
  });

  test("the last millisecond of a day is found", async () => {
    await run(`INSERT INTO "Alarm" VALUES ('23:59:59.999500'), ('00:00:00.000500')`);
    const [first, last] = await app.db.alarm.findMany({ orderBy: { at: "asc" } });
    expect(await app.db.alarm.findManyByKey([last, first])).toEqual([last, first]);
    expect(await app.db.alarm.findByKey(last, { where: { at: { lte: last.at } } })).toEqual(last);
    expect(await app.db.alarm.findByKey(last, { where: { at: { gt: last.at } } })).toBeNull();
  });

  test("a key whose zone or digits are lost in reading is refused", async () => {
    const row = { value: provider === "mysql" ? 0.1 : new Date(0) };
    await app.db.odd.createMany({ data: [row] });
    await expect(app.db.odd.deleteByKey(row)).rejects.toThrow(/Odd: can't look up .* in "value"/);
  });
});

inNewDatabase(
  ["PostgreSQL", "MariaDB"],
  "fine-emulated",
  models,
  (app, { provider }) => {
    test('under relationMode = "prisma", a write that could reach the other row is refused', async () => {
      const table = provider === "mysql" ? "Pulse" : '"Pulse"';
      await app.db.$executeRawUnsafe(
        `INSERT INTO ${table} (at, n) VALUES (${stored(123_000)}, 1), (${stored(123_456)}, 2)`,
      );
      const [{ pulse }, by] = [app.db, "n"];
      for (const write of [
        pulse.updateByKey([2], { by, data: increment }),
        pulse.deleteByKey([2], { by }),
        pulse.updateManyByKey([[2]], { by, data: increment }),
      ])
        await expect(write).rejects.toThrow('drops the microseconds of "at"');
      expect(await pulse.findMany()).toMatchObject([{ value: 0 }, { value: 0 }]);
    });
  },
  { datasource: 'relationMode = "prisma"' },
);
