import { afterAll, beforeAll, describe, inject, test } from "vitest";
import {
  adapterFor,
  createTables,
  startPglite,
  startServer,
  startSqlite,
} from "../../support/databases.ts";
import { generateInto } from "../../support/prisma-cli.ts";
import { folderFor } from "./generate.ts";
import { generated } from "./suite.ts";

/** Declares tests for models of their own, in a new database on each of those named that is there. `models` may be a function of the provider. `sql` makes the tables, if Prisma should not. */
export function inNewDatabase(names, label, models, declare, { datasource, sql, features } = {}) {
  const databases = inject("databases").filter(({ name }) => names.includes(name));
  // oxlint-disable-next-line vitest/expect-expect, vitest/no-disabled-tests, vitest/no-conditional-tests
  if (!databases.length) test.skip("needs a database server");
  describe.each(databases)("$name", ({ name, provider }) => {
    const app = {};
    let started;
    beforeAll(async () => {
      const folder = `${label}-${provider}`;
      await generateInto(
        folderFor(folder),
        provider,
        typeof models === "function" ? models(provider) : models,
        { datasource, features },
      );
      const { PrismaClient, byKey, ids } = await generated(folder);
      started = await ({ PGlite: startPglite, SQLite: startSqlite }[name] ?? startServer)(name);
      await createTables(
        started.database,
        `${folderFor(folder)}/schema.prisma`,
        (_, ddl) => sql ?? ddl,
      );
      Object.assign(app, {
        ids,
        byKey,
        PrismaClient,
        database: started.database,
        db: new PrismaClient({ adapter: adapterFor(started.database) }).$extends(byKey()),
      });
    });
    afterAll(async () => {
      await app.db.$disconnect();
      await started.stop();
    });
    declare(app, { name, provider });
  });
}
