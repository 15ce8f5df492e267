import { afterAll, beforeAll, describe, inject, test } from "vitest";
import {
  adapterFor,
  createTables,
  startPglite,
  startServer,
  startSqlite,
} from "../../support/databases.ts";
import { generateInto } from "../../support/prisma-cli.ts";
import { folderFor, generateOn8 } from "./generate.ts";
import { onPrisma8 } from "./on-prisma-8.ts";
import { databasesFor8, generated, ON_PRISMA_7 } from "./suite.ts";

/** Declares tests for models of their own, in a new database on each of those named that is there. `models` may be a function of the provider. `sql` makes the tables, if Prisma should not. */
export function inNewDatabase(names, label, models, declare, { datasource, sql, features } = {}) {
  const databases = inject("databases")
    .filter(({ name }) => names.includes(name))
    .map((one) => ({ ...one, label: one.name }))
    .concat(databasesFor8(names));
  // oxlint-disable-next-line vitest/expect-expect, vitest/no-disabled-tests, vitest/no-conditional-tests
  if (!databases.length) test.skip("needs a database server");
  describe.each(databases)("$label", ({ name, provider, isOn8 }) => {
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
      if (isOn8) await generateOn8(folder, models);
      Object.assign(app, isOn8 ? await onPrisma8(folder, started.database) : ON_PRISMA_7);
    });
    afterAll(async () => {
      await app.close?.();
      await app.db.$disconnect();
      await started.stop();
    });
    declare(app, { name, provider });
  });
}
