import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { day, finders, grouping } from "to-param/prisma";
import { expect, onTestFinished, test } from "vitest";
import { adapterFor } from "../support/databases.ts";
import { generateInto } from "../support/prisma-cli.ts";
import { folderFor } from "./support/generate.ts";
import { propsOf } from "./support/requests.ts";
import { schemaFor } from "./support/schema.ts";
import { generated, onEachDatabase, range } from "./support/suite.ts";

onEachDatabase(
  ({ plain, ...database }) => {
    test("no call passes an undefined to a client with strictUndefinedChecks", async () => {
      await generateInto(folderFor("strict"), "sqlite", schemaFor("sqlite"), {
        features: ["strictUndefinedChecks"],
      });
      const { PrismaClient, byKey, ids } = await generated("strict");
      const db = new PrismaClient({ adapter: adapterFor(database) }).$extends(byKey());
      onTestFinished(() => db.$disconnect());
      await plain.note.createMany({
        data: range(4, (id) => ({ id, text: "", at: new Date(id * 4e7) })),
      });

      const Day = identity("Day", { tenant: part.int(), date: part.date() });
      const days = grouping(ids.Note, Day, { tenant: "tenant", date: day("at") });
      expect((await days.page(db, { orderBy: { count: "desc" } })).rows).toMatchObject([
        { count: 3 },
        { count: 1 },
      ]);
      expect(await days.series(db, { from: "1970-01-01", to: "1970-01-02" })).toHaveLength(2);

      const find = finders(db, { note: () => ({}) });
      const notes = resource(route("/[id]", ids.Note), find.note({ sorts: { at: { at: "asc" } } }));
      for (const list of [notes, resource(Day, find.note.groups(days))]) {
        const [first, second, ...rest] = await list.all();
        const page = await list.list(propsOf(`?around=${list.identity.domId(second)}`), {
          total: true,
        });
        expect([page.around, page.total]).toEqual([second, rest.length + 2]);
        expect((await list.neighbours(second)).previous).toEqual(first);
      }
      expect(await notes.update({ id: 1 }, { text: "a" })).toMatchObject({ text: "a" });
      expect(await notes.deleteMany([{ id: 1 }, { id: 2 }])).toEqual({ count: 2 });
    });
  },
  { only: ({ name }) => name === "SQLite" },
);
