import fc from "fast-check";
import { around, route } from "to-param";
import { groupsOf } from "to-param/groups";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { expect, test } from "vitest";
import { isFullSweep } from "../support/sweep.ts";
import {
  comparing,
  eventGroupings,
  events,
  orderByOf,
  orders,
  storeEvents,
  withMongoAverages,
} from "./support/events.ts";
import { follow, propsOf } from "./support/requests.ts";
import { LIMITED, onEachDatabase } from "./support/suite.ts";

const seeded = { seed: 23, numRuns: isFullSweep ? 60 : 12 };
const size = fc.integer({ min: 1, max: 6 });

// Each list is compared with an array: the rule hides tenant 0, and the caller's `where` tenant 1.
const where = { tenant: { not: 1 } };
const isListed = ({ tenant }) => tenant > 1;

onEachDatabase(
  ({ isMongo, db, plain, ids, provider }) => {
    const find = finders(db, { event: () => ({ tenant: { not: 0 } }) });

    /** `listed` is what every page should add up to, and `unlisted` has keys that none should find. */
    async function check(list, { listed, unlisted, take, pick, options }) {
      const page = (link) => list.list(propsOf(link), { ...options, take, total: true });
      const linkTo = (row) => `?${new URLSearchParams(around(list.identity, row).query)}`;
      expect(await list.all(options)).toEqual(listed);
      expect((await page("?")).total).toBe(listed.length);
      for (const row of unlisted.slice(0, 2))
        expect(await page(linkTo(row))).toMatchObject({
          around: null,
          rows: listed.slice(0, take),
        });
      if (!listed.length) return;

      for (const at of new Set([0, pick % listed.length, listed.length - 1])) {
        expect(await list.neighbours(listed[at], options)).toEqual({
          previous: listed[at - 1] ?? null,
          next: listed[at + 1] ?? null,
        });
        const found = await page(linkTo(listed[at]));
        const start = Math.max(at - Math.floor(take / 2), 0);
        expect(found.rows).toEqual(listed.slice(start, start + take));
        expect(found.around).toBe(found.rows[at - start]);
        const [before, after] = [
          await follow(page, found, "previous"),
          await follow(page, found, "next"),
        ];
        expect([...before.reverse(), found, ...after].flatMap(({ rows }) => rows)).toEqual(listed);
      }
    }

    test("around, neighbours, total and all are those of the rows in memory", async () => {
      const fields = ["source", "status", "urgent", "at", "dueAt", "cost", "amount"];
      const property = fc.asyncProperty(
        events,
        orders(fields, isMongo),
        size,
        fc.nat(),
        fc.boolean(),
        async (all, terms, take, pick, isNarrow) => {
          const stored = (await storeEvents(plain, all)).sort(comparing(provider)(terms));
          const finder = find.event({ sorts: { drawn: orderByOf(terms) } });
          await check(resource(route("/events/[id]", ids.Event), finder), {
            listed: stored.filter(isListed).map((row) => (isNarrow ? { id: row.id } : row)),
            unlisted: stored.filter((row) => !isListed(row)),
            options: { where, ...(isNarrow && { select: { id: true } }) },
            take,
            pick,
          });
        },
      );
      await expect(fc.assert(property, seeded)).resolves.toBeUndefined();
    });

    test("the same holds for groups, which are those that groupsOf gives", async () => {
      const { groupings, totals, ...drawn } = eventGroupings(ids);
      const settings = fc.record({
        orderBy: drawn.orderBy,
        having: drawn.having,
        timeZone: drawn.timeZone,
      });
      const property = fc.asyncProperty(
        events,
        fc.constantFrom(...groupings),
        settings,
        size,
        fc.nat(),
        async (all, grouped, { orderBy, having, timeZone }, take, pick) => {
          const { Group, sources } = grouped;
          const stored = await storeEvents(plain, all);
          const inMemory = (rows, more) =>
            groupsOf(rows, Group, sources, { ...totals, timeZone, orderBy, ...more }).map((group) =>
              Object.fromEntries(Object.entries(group).filter(([name]) => name !== "rows")),
            );
          const groups = inMemory(stored.filter(isListed), { having });
          const listed = isMongo ? withMongoAverages(groups) : groups;
          const finder = find.event.groups(grouped, {
            timeZone,
            sorts: { drawn: orderBy ?? (sources.date ? "desc" : "asc") },
          });
          await check(resource(Group, finder), {
            listed,
            unlisted: inMemory(stored).filter(
              (one) => !listed.some((other) => Group.equals(one, other)),
            ),
            options: { where, having },
            take,
            pick,
          });
        },
      );
      await expect(
        fc.assert(property, { ...seeded, numRuns: seeded.numRuns * 2 }),
      ).resolves.toBeUndefined();
    });
  },
  { also: LIMITED },
);
