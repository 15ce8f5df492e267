import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { identity, part } from "to-param";
import { day } from "to-param/groups";
import { grouping } from "to-param/prisma";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { datasource, project } from "../cli/support/project.ts";
import { reportOf } from "../cli/support/report.ts";
import { adapterFor } from "../support/databases.ts";
import { inNewDatabase } from "./support/own-schema.ts";
import { pgbouncer, throughPgbouncer } from "./support/pgbouncer.ts";

const MODELS = `model Visit {
  id    Int      @id
  kind  String   @default("a")
  at    DateTime @db.Timestamptz(3)
  plain DateTime
}`;
const Day = identity("Day", { date: part.date() });
const KindDay = identity("KindDay", { kind: part.string(), date: part.date() });
const FIRST = [{ date: "2024-01-01", count: 1 }];

inNewDatabase(["PostgreSQL"], "zoned", MODELS, (app) => {
  beforeAll(
    () =>
      app.db
        .$executeRaw`INSERT INTO "Visit" VALUES (1, 'a', '2024-01-01 23:30+00', '2024-01-01 23:30')`,
  );
  const daysBy = (column) => grouping(app.ids.Visit, Day, { date: day(column) });
  const inZone = (zone) => `${app.database.url}?options=-c%20TimeZone%3D${zone}`;

  async function connected(url, use) {
    const adapter = adapterFor({ ...app.database, url });
    const plain = new app.PrismaClient({ adapter, log: [{ emit: "event", level: "query" }] });
    const sent = [];
    plain.$on("query", ({ query }) => sent.push(query));
    try {
      return await use(plain.$extends(app.byKey()), sent);
    } finally {
      await plain.$disconnect();
    }
  }

  test.each(["Europe/Berlin", "Europe/London"])("buckets in a session in %s are refused", (zone) =>
    connected(inZone(zone), async (db) => {
      const kinds = grouping(app.ids.Visit, KindDay, { kind: "kind", date: day("at") });
      for (const query of [
        () => daysBy("at").page(db),
        () => daysBy("at").find(db, ["2024-01-01"]),
        () => daysBy("at").series(db, { from: "2024-01-01", to: "2024-01-02" }),
        () => kinds.page(db, { orderBy: { count: "desc" } }),
        () => db.$transaction((tx) => kinds.page(tx)),
      ])
        await expect(query()).rejects.toThrow(
          `time zone is ${zone}, in which Prisma misreads Visit.at`,
        );
      expect((await daysBy("plain").page(db)).rows).toMatchObject(FIRST);
    }),
  );

  test("a client in UTC is asked for its zone once", () =>
    connected(inZone("UTC"), async (db, sent) => {
      const page = async (client) => (await daysBy("at").page(client)).rows;
      expect(await page(db)).toMatchObject(FIRST);
      expect(await page(db.$extends({}))).toMatchObject(FIRST);
      expect(await db.$transaction(page)).toMatchObject(FIRST);
      expect(sent.filter((sql) => sql.includes("TimeZone"))).toHaveLength(1);
    }));

  test.runIf(pgbouncer ?? process.env.REQUIRE_SERVERS)(
    "the advice works through PgBouncer",
    async () => {
      const run = (sql) => app.db.$executeRawUnsafe(sql);
      const [username, password] = [`app_${randomUUID().slice(0, 8)}`, randomUUID()];
      await run(`CREATE ROLE ${username} LOGIN PASSWORD '${password}' IN ROLE pg_read_all_data`);
      onTestFinished(() => run(`DROP ROLE ${username}`));
      const direct = Object.assign(new URL(app.database.url), { username, password });
      await run(`ALTER DATABASE ${direct.pathname.slice(1)} SET timezone = 'Europe/Berlin'`);

      const command = project({ "schema.prisma": datasource("postgresql") + MODELS });
      const check = async (url) =>
        reportOf(await command.run("check", "--json", "--url", url)).findings.filter(
          ({ code }) => code === "session-time-zone",
        );
      const page = (url) => connected(url, (db) => daysBy("at").page(db));
      const [printed] = /^ALTER ROLE app .*(?=;)/m.exec(readFileSync("docs/databases.md", "utf8"));
      const advice = printed.replace("app", username);

      await throughPgbouncer(direct.href, async (url) => {
        await expect(page(url)).rejects.toThrow(advice);
        expect(await check(url)).toMatchObject([{ fix: expect.stringContaining(advice) }]);
        await connected(url, (db) => db.$executeRawUnsafe(advice));
      });
      await throughPgbouncer(direct.href, async (url) => {
        expect((await page(url)).rows).toMatchObject(FIRST);
        expect(await check(url)).toEqual([]);
      });
    },
  );
});
