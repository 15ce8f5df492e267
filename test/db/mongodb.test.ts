import { identity, newObjectId, part, route } from "to-param";
import { mutation, resource } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { expect, test } from "vitest";
import { z } from "zod";
import { BOARD_RULES, boardsOf, seedBoards } from "./support/boards.ts";
import { walk } from "./support/events.ts";
import { propsOf } from "./support/requests.ts";
import { onEachDatabase, range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

onEachDatabase(
  ({ db, plain, ids, sentBy }) => {
    const { Author, Essay, Event } = ids;

    test("an ObjectId is a key, alone and in a composite one", async () => {
      const [ann, bob] = [
        await db.author.create({ data: {} }),
        await db.author.create({ data: { id: newObjectId() } }),
      ];
      await db.essay.createMany({
        data: [ann, bob].flatMap(({ id }) => ["a.b", "c"].map((slug) => ({ authorId: id, slug }))),
      });
      expect(await db.author.findByParam(Author.toParam(bob))).toEqual(bob);
      expect(await db.author.findManyByKey([[bob.id.toUpperCase()], ["junk"], ann])).toEqual([
        bob,
        null,
        ann,
      ]);
      expect(await db.essay.findByParam(`${ann.id}_a~2Eb`)).toMatchObject({
        authorId: ann.id,
        slug: "a.b",
      });
      const [forwards, backwards] = await walk((cursor) =>
        db.essay.pageByKey({ ...cursor, take: 1 }),
      );
      expect([new Set(forwards.map(Essay.toParam)).size, backwards]).toEqual([4, forwards]);

      const find = finders(db, { author: () => ({ id: ann.id }), essay: "author" });
      const essays = resource(route("/[author]", Author).nest("/[slug]", Essay), find.essay());
      const essay = await essays.load({ author: ann.id, slug: "c" });
      expect(await essays.update(essay, { slug: "d" })).toMatchObject({ id: essay.id, slug: "d" });
      expect(
        (await essays.list(propsOf(`?around=${Essay.domId([ann.id, "d"])}`, { author: ann.id })))
          .around.id,
      ).toBe(essay.id);
      for (const author of [bob.id, "junk"])
        expect(await outcomeOf(essays.load({ author, slug: "c" }))).toBe(404);
    });

    /** A third of the costs are absent, and a third null. */
    const storeEvents = () =>
      plain.event.createMany({
        data: range(60, (id) => ({
          id,
          tenant: id % 2,
          status: "OPEN",
          at: new Date(0),
          ...[{}, { cost: null }, { cost: id % 4 }][id % 3],
        })),
      });

    test.each(
      [{ cost: "asc" }, { cost: "desc" }, [{ tenant: "asc" }, { cost: "desc" }]].map((one) => [
        one,
      ]),
    )("an unset field is null in the order %j", async (orderBy) => {
      await storeEvents();
      const [forwards, backwards] = await walk((cursor) =>
        db.event.pageByKey({ ...cursor, orderBy, take: 7 }),
      );
      expect([new Set(forwards.map(({ id }) => id)).size, forwards.length, backwards]).toEqual([
        60,
        60,
        forwards,
      ]);
    });

    test("and in a key, a group and a write", async () => {
      await storeEvents();
      const groups = grouping(Event, identity("Cost", { cost: part.int().nullable() }), {
        cost: "cost",
      });
      expect(await groups.find(db, [null])).toMatchObject({ count: 40 });
      expect(await db.event.count({ where: groups.where([null]) })).toBe(40);
      await plain.slot.create({ data: { id: 1, owner: "a" } });
      expect(await db.slot.updateByKey(["a", null], { data: { value: 1 } })).toMatchObject({
        id: 1,
        value: 1,
      });
      await db.slot.upsertByKey(["b", null], { create: { id: 2 }, update: {} });
      expect(
        await db.slot.upsertByKey(["b", null], { create: { id: 3 }, update: { value: 5 } }),
      ).toMatchObject({ id: 2, value: 5 });
      const slots = resource(ids.Slot, finders(db, { slot: () => ({}) }).slot({ nulls: true }));
      expect(await slots.update(await slots.find("a_~null"), { label: "b" })).toMatchObject({
        label: "b",
      });
    });

    test("a group of several fields needs each to be stored", async () => {
      await storeEvents();
      const Both = identity("Both", { tenant: part.int(), cost: part.int().nullable() });
      const groups = grouping(Event, Both, { tenant: "tenant", cost: "cost" });
      await expect(groups.page(db)).rejects.toThrow('some rows lack "cost"');
      await plain.event.updateMany({ where: { cost: { isSet: false } }, data: { cost: null } });
      expect((await groups.page(db)).rows).toEqual(groups.from(await plain.event.findMany()));
    });

    test("zeros count, in a grouped column and in an average", async () => {
      await storeEvents();
      const groups = grouping(
        Event,
        identity("Tenant", { tenant: part.int() }),
        { tenant: "tenant" },
        { avg: ["cost"] },
      );
      const options = { orderBy: { count: "desc" }, having: { count: { gte: 30 } } };
      const [paged] = await walk((cursor) => groups.page(db, { ...cursor, ...options, take: 1 }));
      expect(paged).toEqual(groups.from(await plain.event.findMany(), options));
      expect(paged).toMatchObject([
        { count: 30, avg: { cost: 2 } },
        { count: 30, avg: { cost: 1 } },
      ]);
    });

    test("what MongoDB can't do is refused before any read", async () => {
      const values = grouping(ids.Counter, identity("Value", { value: part.int() }), {
        value: "value",
      });
      const orderBy = [{ tenant: "asc" }, { cost: { sort: "asc", nulls: "last" } }];
      const sent = await sentBy(async () => {
        await expect(db.event.pageByKey({ orderBy })).rejects.toThrow(
          "MongoDB sorts a null before any value",
        );
        await expect(values.page(db, { orderBy: { count: "desc" } })).rejects.toThrow(
          "is no number or boolean",
        );
      });
      expect(sent).toEqual([]);
    });

    test("a write that may have to be undone is refused inside the caller's transaction, which has no savepoints", async () => {
      await seedBoards(plain);
      const rules = { ...BOARD_RULES, board: () => ({ version: { lt: 5 } }) };
      const { boards } = boardsOf(db, ids, { rules });
      await db.$transaction(async (tx) => {
        const past = { version: { increment: 9 } };
        await expect(boards.update({ id: 1 }, past, { tx })).rejects.toThrow(
          "can't undo one write",
        );
        await boards.update({ id: 1 }, { title: "kept" }, { tx });
      });
      expect(await plain.board.findUnique({ where: { id: 1 } })).toMatchObject({
        version: 0,
        title: "kept",
      });
    });

    test("a taken _id marks its field", async () => {
      const create = mutation({ authorize: () => true, input: z.object({ id: z.int() }) }, (data) =>
        db.counter.create({ data }),
      );
      expect([await create({ id: 1 }), await create({ id: 1 })]).toMatchObject([
        { ok: true },
        { reason: "taken", errors: { id: [expect.any(String)] } },
      ]);
    });
  },
  { also: ["MongoDB"], only: ({ name }) => name === "MongoDB" },
);
