import fc from "fast-check";
import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import * as prisma7 from "to-param/prisma";
import * as prisma8 from "to-param/prisma-8";
import { signedResource } from "to-param/signed";
import { expect, test } from "vitest";
import { isFullSweep } from "../../support/sweep.ts";
import { HISTORY, seedBoards } from "../support/boards.ts";
import { eventGroupings, events, orderByOf, orders, storeEvents, walk } from "../support/events.ts";
import { follow, propsOf } from "../support/requests.ts";
import { generated, onEachDatabase, PRISMA_8 } from "../support/suite.ts";
import { outcomeOf } from "../support/tenants.ts";

// One database is written through Prisma 7 and read through both. An app that moves keeps all that it has handed out.

const ids7 = (await generated("postgresql")).ids;
const everyRow = () => ({});
const at = (text) => new Date(`${text}Z`);
const token = "0b9e4c52-6f1d-4e0a-9c3b-7a5d2e8f1c60";

/** Two or more rows of each model, which between them have a key of every type. */
const ROWS = {
  MixA: [
    { text: "a_b/é 😀", flag: true, n: -1 },
    { text: "", flag: false, n: 0 },
  ],
  MixB: [
    { big: 2n ** 63n - 1n, status: "DONE", at: at("2024-02-29T23:59:59.999") },
    { big: -5n, status: "OPEN", at: at("0001-01-01T00:00") },
    { big: -5n, status: "DONE", at: at("9999-12-31T00:00") },
  ],
  MixC: [
    { day: at("2024-02-29T00:00"), price: "12345678901234567890.0000000001", token },
    { day: at("1969-12-31T00:00"), price: "-0.50", token },
  ],
  MixD: [
    { status: "DONE", ratio: 0.1, time: at("1970-01-01T09:30:00.120") },
    { status: "DONE", ratio: 0.1, time: at("1970-01-01T23:59:59.999") },
    { status: "BLOCKED", ratio: -1e-7, time: at("1970-01-01T00:00") },
  ],
  Reading: [
    { id: 2, at: at("2024-01-01T00:00:00.001") },
    { id: 1, at: at("2024-01-02T00:00") },
  ],
  Account: ["a", "b"].map((code, n) => ({
    email: `${code}@example.com`,
    n,
    code,
    token: token.replace("0", `${n}`),
  })),
  Native: [
    { id: 1, host: "10.0.0.1", bits: "101", ratio: 0.1 },
    { id: 2, host: "::1", bits: "0", ratio: 2.5 },
  ],
  Slot: [
    { id: 1, owner: "a", label: "x", alias: "one" },
    { id: 2, owner: "a", label: "y", alias: "two" },
  ],
  Doc: [1, 2].map((n) => ({ id: `${n}`.repeat(24), owner: new Uint8Array(12).fill(n), n })),
  Blob: [
    { hash: Uint8Array.of(0, 255), n: 1 },
    { hash: Uint8Array.of(), n: 1 },
  ],
  Ledger: [
    { price: "1.50", at: at("2024-01-01T00:00") },
    { price: "-1000", at: at("2024-01-02T00:00") },
  ],
  Oddity: [
    { constructor: "a", n: 1 },
    { constructor: "b", n: 1 },
  ],
};
const UNPAGED = ["Slot", "Doc", "Blob"];

onEachDatabase(
  ({ db, db8, plain, ids, finders: translating }) => {
    const sides = [
      { ids: ids7, client: db, ...prisma7 },
      { ids, client: db8, ...prisma8 },
    ];

    /** What both give, which must be the same. */
    async function fromBoth(ask) {
      const [of7, of8] = [await ask(sides[0]), await ask(sides[1])];
      expect(of8).toEqual(of7);
      return of8;
    }

    test("each model has the same keys", () => {
      const described = (model) => [model.fields, Object.keys(model.by).sort()];
      for (const name of Object.keys(ids))
        expect([name, described(ids[name])]).toEqual([name, described(ids7[name])]);
      expect(Object.keys(ids).length).toBeGreaterThan(30);
    });

    test.each(Object.keys(ROWS))(
      "%s has the same URLs, DOM ids, tokens and cursors",
      async (name) => {
        const model = name[0].toLowerCase() + name.slice(1);
        await plain[model].createMany({ data: ROWS[name] });
        for (const key of Object.keys(ids[name].by)) {
          const params = (await plain[model].findMany()).map((row) =>
            ids7[name].by[key].toParam(row),
          );
          const given = await fromBoth(async ({ ids, client, finders }) => {
            const Key = ids[name].by[key];
            const finder = finders(client, { [model]: everyRow })[model]();
            const routes = [false, true].map((readable) => route("/[id]", Key, { readable }));
            const rows = resource(routes[0], finder);
            const options = { secrets: () => ["s".repeat(32)], purpose: "a", expiresIn: "never" };
            const links = signedResource("/[token]", Key, {
              ...finder,
              ...options,
              state: (row) => Key.fields.map((field) => row[field]),
            });
            const found = await rows.findMany(params);
            expect(await Promise.all(params.map((param) => rows.find(param)))).toEqual(found);
            const names = found.map((row) => [
              Key.toParam(row),
              Key.domId(row),
              routes[1].path(row),
              links.path(row),
            ]);
            for (const [, , , path] of names)
              expect((await links.check({ token: path.slice(1) })).ok).toBe(true);
            if (UNPAGED.includes(name)) return { names };
            const open = (link) => rows.list(propsOf(link), { take: 1 });
            const first = await open("?");
            const pages = [first, ...(await follow(open, first, "next"))];
            expect(pages.length).toBe(params.length);
            return {
              names,
              pages: pages.map(({ rows, links }) => [
                Key.toParam(rows[0]),
                links.previous,
                links.next,
              ]),
            };
          });
          expect(given.names.map(([param]) => param)).toEqual(params);
        }
      },
    );

    test("a former key that either stored redirects on both", async () => {
      await seedBoards(plain);
      const boardsOn = ({ ids: { Org, Board }, client, finders }) => {
        const find = finders(client, { org: everyRow, board: "org" }, HISTORY);
        const orgRoute = route("/[org]", Org.by.slug, { readable: true });
        return [
          resource(orgRoute, find.org()),
          resource(orgRoute.nest("/[board]", Board.by.orgId_slug), find.board()),
        ];
      };
      const stored = [];
      for (const side of sides) {
        const [orgs, boards] = boardsOn(side);
        await orgs.update({ id: 1 }, { slug: "moved" });
        await boards.update({ id: 1 }, { slug: "renamed", orgId: 2 });
        stored.push(await plain.formerKey.findMany({ orderBy: { key: "asc" } }));
        const leads = await fromBoth((reader) =>
          outcomeOf(boardsOn(reader)[1].load({ org: "org1", board: "b1" })),
        );
        expect(leads).toBe("307 /org2/renamed");
        await plain.formerKey.deleteMany();
        await plain.org.update({ where: { id: 1 }, data: { slug: "org1" } });
        await plain.board.update({ where: { id: 1 }, data: { slug: "b1", orgId: 1 } });
      }
      expect(stored[1]).toEqual(stored[0]);
    });

    const seeded = { seed: 32, numRuns: isFullSweep ? 100 : 20 };

    test("a sorted list has the same pages and cursors, in both directions", async () => {
      const order = orders(["source", "status", "urgent", "at", "dueAt", "cost", "amount"]);
      const property = fc.asyncProperty(
        events,
        order,
        fc.integer({ min: 1, max: 4 }),
        async (all, terms, take) => {
          await storeEvents(plain, all);
          const listed = await fromBoth(async ({ ids, client }) => {
            const finders = client === db8 ? translating : prisma7.finders;
            const rows = resource(
              ids.Event,
              finders(client, { event: everyRow }).event({ sorts: { drawn: orderByOf(terms) } }),
            );
            const open = (link) => rows.list(propsOf(link), { take });
            const first = await open("?");
            const pages = [first, ...(await follow(open, first, "next"))];
            const back = await follow(open, pages.at(-1), "previous");
            return [pages, back].map((some) =>
              some.map(({ rows, links }) => [rows.map(({ id }) => id), links.previous, links.next]),
            );
          });
          expect(listed[0].flatMap(([some]) => some)).toHaveLength(all.length);
        },
      );
      await fc.assert(property, seeded);
    });

    test("groups have the same totals, pages and cursors", async () => {
      const { groupings, orderBy, having, timeZone, totals } = eventGroupings(ids7);
      const byDay = {
        Group: identity("Group", { date: part.date().nullable() }),
        sources: { date: prisma8.day("day") },
      };
      const drawn = fc.record(
        { orderBy: fc.oneof(orderBy, fc.constant({ avg: { amount: "desc" } })), having, timeZone },
        { noNullPrototype: true },
      );
      const asText = (value) => JSON.parse(JSON.stringify(value));
      const property = fc.asyncProperty(
        events,
        fc.constantFrom(...groupings, byDay),
        drawn,
        async (all, { Group, sources }, options) => {
          await storeEvents(
            plain,
            all.map((one) => ({ ...one, day: one.dueAt })),
          );
          await fromBoth(async ({ ids, client, grouping }) => {
            const groups = grouping(ids.Event, Group, sources, {
              ...totals,
              avg: ["tenant", "amount"],
            });
            const cursors = [];
            const [forwards, backwards] = await walk(async (from) => {
              const page = await groups.page(client, { ...options, ...from, take: 3 });
              cursors.push(page.previous, page.next);
              return page;
            });
            const { timeZone } = options;
            const counts = [];
            for (const group of forwards)
              counts.push(
                client === db8
                  ? (await db8.orm.public.Event.where(groups.where(db8, group, { timeZone })).all())
                      .length
                  : await plain.event.count({ where: groups.where(group, { timeZone }) }),
              );
            expect([backwards, counts]).toEqual([forwards, forwards.map(({ count }) => count)]);
            const range = { from: at("2024-03-08T00:00"), to: at("2024-04-02T00:00"), timeZone };
            const series = sources.date && (await groups.series(client, range));
            return asText({
              forwards,
              cursors,
              series,
              found: await groups.findMany(client, forwards, { timeZone }),
            });
          });
        },
      );
      await fc.assert(property, { ...seeded, numRuns: 2 * seeded.numRuns });
    });
  },
  { only: () => false, also: [PRISMA_8] },
);
