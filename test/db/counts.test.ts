import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { expect, test } from "vitest";
import { seedBoards } from "./support/boards.ts";
import { onEachDatabase } from "./support/suite.ts";

// Whether MariaDB then counts another row's children depends on its statistics. So this looks at
// the plan, which must have no semi-join.

onEachDatabase(
  ({ db, plain, ids, sentBy }) => {
    test("a statement that counts relations tests a list in a subquery of its own", async () => {
      await seedBoards(plain);
      await plain.card.create({ data: { id: 1, boardId: 1, text: "open" } });
      const rules = {
        org: () => ({ boards: { some: {} } }),
        board: () => ({ cards: { some: { text: "open" } } }),
        card: () => ({}),
      };
      const select = {
        _count: { select: { boards: true } },
        boards: { select: { _count: { select: { cards: true } } } },
      };
      const queries = await sentBy(async () => {
        const [first] = await resource(ids.Org, finders(db, rules).org({ select })).all();
        expect(first).toMatchObject({ _count: { boards: 1 }, boards: [{ _count: { cards: 1 } }] });
      });

      const counting = queries.filter(({ query }) => query.includes("_aggr_count"));
      expect(counting).toHaveLength(2);
      for (const { query, params } of counting) {
        const unlimited = query.replace(/ LIMIT .*/, "");
        const values = JSON.parse(params).slice(0, unlimited.split("?").length - 1);
        const plan = await plain.$queryRawUnsafe(`EXPLAIN ${unlimited}`, ...values);
        const joined = plan.map(Object.values).filter(([, kind]) => kind === "PRIMARY");
        expect(joined.map((step) => step[2]).join()).not.toMatch(/<subquery|\bt\d/);
      }
    });
  },
  { only: ({ name }) => name === "MariaDB" },
);
