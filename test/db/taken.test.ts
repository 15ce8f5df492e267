import { neonConfig } from "@neondatabase/serverless";
import { PrismaMssql } from "@prisma/adapter-mssql";
import { PrismaNeonHttp } from "@prisma/adapter-neon";
import mssql from "mssql";
import { mutation } from "to-param/next";
import { expect, test, vi } from "vitest";
import { z } from "zod";
import { inNewDatabase } from "./support/own-schema.ts";
import { generated } from "./support/suite.ts";

/** The fields that a mutation marks when this write meets a taken key. */
async function marked(write, input = { slug: "a", code: "b" }) {
  const { reason, errors } = await mutation(
    { authorize: () => true, input: z.looseObject({}) },
    write,
  )(input);
  return [reason, ...Object.keys(errors)].join(" ");
}

// These two servers are not run. Their real adapters get each one's answer from a stub transport.

test("Neon's HTTP adapter gives PostgreSQL's own code", async () => {
  const { PrismaClient, byKey } = await generated("postgresql");
  const message = 'duplicate key value violates unique constraint "Org_slug_key"';
  neonConfig.fetchFunction = async () => Response.json({ code: "23505", message }, { status: 400 });
  const db = new PrismaClient({
    adapter: new PrismaNeonHttp("postgresql://a:b@localhost/c", {}),
  }).$extends(byKey());
  expect(await marked(() => db.org.create({ data: { id: 1, slug: "a" } }))).toBe("taken slug");
});

test.each([
  [
    2627,
    "Violation of UNIQUE KEY constraint 'Org_slug_key'. Cannot insert duplicate key in object 'dbo.Org'. The duplicate key value is (a).",
  ],
  [
    2601,
    "Cannot insert duplicate key row in object 'dbo.Org' with unique index 'Org_slug_key'. The duplicate key value is (a).",
  ],
])("SQL Server's error %i names the key in its message", async (number, message) => {
  const { PrismaClient, byKey } = await generated("sqlserver");
  vi.spyOn(mssql.ConnectionPool.prototype, "connect").mockImplementation(async function () {
    return this;
  });
  vi.spyOn(mssql.Transaction.prototype, "begin").mockResolvedValue();
  vi.spyOn(mssql.Transaction.prototype, "rollback").mockResolvedValue();
  vi.spyOn(mssql.Request.prototype, "query").mockRejectedValue(
    Object.assign(new Error(message), { code: "EREQUEST", number }),
  );
  const db = new PrismaClient({ adapter: new PrismaMssql({ server: "localhost" }) }).$extends(
    byKey(),
  );
  expect(await marked(() => db.org.create({ data: { id: 1, slug: "a" } }))).toBe("taken slug");
});

const DOTTED = `
model Shelf {
  id   Int    @id
  slug String @unique(map: "by.slug")
  code String @unique(map: "slug")
}`;

inNewDatabase(["MariaDB", "MySQL"], "dotted", DOTTED, (app) => {
  test("an index whose name has a dot marks its own field", async () => {
    const create = (data) => () => app.db.shelf.create({ data });
    await create({ id: 1, slug: "a", code: "b" })();
    expect(await marked(create({ id: 2, slug: "a", code: "c" }))).toBe("taken slug");
    expect(await marked(create({ id: 2, slug: "c", code: "b" }))).toBe("taken code");
  });
});

const TWO_SCHEMAS = `
model Shelf {
  id    Int    @id
  slug  String @unique(map: "one_name")
  books Book[]
  @@schema("public")
}

model Book {
  id      Int    @id
  code    String @unique(map: "one_name")
  slug    String @unique
  shelfId Int
  shelf   Shelf  @relation(fields: [shelfId], references: [id])
  @@schema("other")
}`;

inNewDatabase(
  ["PGlite", "PostgreSQL"],
  "schemas",
  TWO_SCHEMAS,
  (app) => {
    test("with one index name in two schemas, or in a nested create, the right field is marked or the form", async () => {
      const shelf = (id, slug, book) => () =>
        app.db.shelf.create({
          data: { id, slug, ...(book && { books: { create: { id, ...book } } }) },
        });
      await shelf(1, "a", { code: "b", slug: "c" })();
      expect(await marked(shelf(2, "a"))).toBe("taken slug");
      expect(
        await marked(() =>
          app.db.book.create({ data: { id: 2, code: "b", slug: "x", shelfId: 1 } }),
        ),
      ).toBe("taken code");
      expect(await marked(shelf(2, "x", { code: "b", slug: "x" }))).toBe("taken $form");
      expect(await marked(shelf(2, "x", { code: "x", slug: "c" }))).toBe("taken $form");
    });
  },
  { datasource: 'schemas = ["public", "other"]' },
);
