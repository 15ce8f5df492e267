import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { adapterFor, startPglite } from "../support/databases.ts";
import { CLIENT, datasource, PRODUCT, project } from "./support/project.ts";
import { reportOf } from "./support/report.ts";

async function execute(database: Parameters<typeof adapterFor>[0], script: string) {
  const connection = await adapterFor(database).connect();
  for (const sql of script.split(";").filter((one) => one.trim())) {
    await connection.executeRaw({ sql, args: [], argTypes: [] });
  }
  await connection.dispose();
}

async function sqlite(models: string, script: string, files = {}) {
  const app = project({ "prisma/schema.prisma": datasource() + CLIENT + models, ...files });
  const url = `file:${join(app.folder, "app.db")}`;
  await execute({ name: "SQLite", provider: "sqlite", url }, script);
  return { ...app, check: () => app.run("check", "--json", "--url", "file:app.db") };
}

const EVENT = "model Event {\nat DateTime\nn Int\n@@id([at, n])\n}\n";
const EVENTS =
  "CREATE TABLE Event (at DATETIME NOT NULL, n INTEGER NOT NULL, PRIMARY KEY (at, n));";
const PRODUCTS =
  "CREATE TABLE Product (storeId INTEGER, sku TEXT, title TEXT, PRIMARY KEY (storeId, sku));";
/** Several batches' worth of numbers. */
const NUMBERS =
  "WITH RECURSIVE numbers(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM numbers WHERE i < 4500)";

describe("SQLite", () => {
  test("reads every row once among dates in other formats, and changes nothing", async () => {
    const insert = (value: string, n: string) =>
      `${NUMBERS} INSERT INTO Event SELECT ${value}, ${n} FROM numbers;`;
    const { check, contents } = await sqlite(
      EVENT,
      EVENTS +
        insert(
          "strftime('%Y-%m-%dT%H:%M:%f+00:00', 1704067200 + i / 100 * 3600, 'unixepoch')",
          "i",
        ) +
        // Read as a Date, the first sorts later than it is stored, and the second earlier.
        insert("strftime('%Y-%m-%d %H:%M:%S', 1704067200 + i / 100 * 3600, 'unixepoch')", "-i") +
        insert("'2024-01-01T05:00:00.000Z'", "10000 + i") +
        // Its key finds a row, which is another one.
        "INSERT INTO Event VALUES ('2024-01-01T00:00:00Z', 1)",
    );
    const before = contents();
    const result = await check();
    const { rows, summary, findings } = reportOf(result);
    expect(rows).toEqual({ Event: 13_501 });
    expect(summary).toEqual(["error Event.at_n row-not-found 9001"]);
    expect(findings[0]!.examples).toHaveLength(5);
    expect(findings[0]!.fix).toContain("2024-01-31T09:30:00.000+00:00");
    expect(result).toMatchObject({ status: 1, stderr: "Event: 13,501 of 13,501 rows\n" });
    expect(contents()).toEqual(before);
  });

  test("reads keys that pageByKey refuses", async () => {
    const { check } = await sqlite(
      `model Blob {\ndigest Bytes @id\n}
      /// @identity([team, name])
      model Tag {\nid Bytes @id\nteam Int?\nname String\nemail String? @unique\n@@unique([team, name])\n}`,
      `CREATE TABLE Blob (digest BLOB PRIMARY KEY);
      CREATE TABLE Tag (id BLOB PRIMARY KEY, team INTEGER, name TEXT, email TEXT, UNIQUE (team, name));
      ${NUMBERS} INSERT INTO Blob SELECT CAST(i AS BLOB) FROM numbers;
      ${NUMBERS} INSERT INTO Tag SELECT CAST(i AS BLOB), nullif(i % 3, 0), i, NULL FROM numbers;
      INSERT INTO Tag VALUES (x'00', NULL, '3', NULL)`,
    );
    const { rows, summary, findings } = reportOf(await check());
    expect(rows).toEqual({ Blob: 4500, Tag: 4501 });
    expect(summary.filter((line) => !line.includes("nullable-key"))).toEqual([
      "error Tag.team_name ambiguous-key 2",
    ]);
    expect(findings.at(-1)!.examples![0]).toBe("team: null, name: '3'");
  });

  test("reports long keys, and goes on after a table that it can't read", async () => {
    const sku = (length: number) => `(7, '${"a".repeat(length - 2)}', '')`;
    const { check } = await sqlite(
      EVENT + PRODUCT,
      `${PRODUCTS} INSERT INTO Product VALUES ${[226, 227, 16_385].map(sku).join()}`,
    );
    const { summary, findings } = reportOf(await check());
    expect(summary).toEqual([
      "error Event unreadable-rows",
      "warning Product.storeId_sku too-long-to-prerender 1",
      "error Product.storeId_sku too-long-to-read 1",
    ]);
    expect(findings[0]!.problem).toContain("no such table: main.Event");
  });

  test("reads through the app's own client, with its aliases, .env and settings", async () => {
    const { run, prisma, check } = await sqlite(
      EVENT,
      `${EVENTS} INSERT INTO Event VALUES (1704067200000, 1)`,
      {
        ".env": 'APP_URL="file:app.db"\r\n',
        "tsconfig.json":
          '\uFEFF{\r\n// Aliases\r\n"compilerOptions": { "paths": { "@/*": ["./app/*"], }, },\r\n}',
        "lib/db.ts": `import "server-only";
        import { PrismaLibSql } from "@prisma/adapter-libsql";
        import { PrismaClient } from "@/generated/prisma/client";
        const adapter = new PrismaLibSql({ url: process.env.APP_URL! }, { timestampFormat: "unixepoch-ms" });
        export const database = new PrismaClient({ adapter, log: ["query"] });`,
      },
    );
    expect((await run("check", "--client", "lib/db.ts")).stderr).toContain("npx prisma generate");
    await prisma("generate");
    const own = reportOf(await run("check", "--json", "--client", "lib/db.ts"));
    expect(own).toMatchObject({ ok: true, rows: { Event: 1 } });
    expect(reportOf(await check()).summary).toEqual(["error Event.at_n row-not-found 1"]);
  });

  test.each([
    ["file:typo.db", "there is no database at typo.db"],
    ["postgresql://user:secret@127.0.0.1/app", "must start with file:"],
  ])("refuses %s and creates nothing", async (url, message) => {
    const { run, contents } = project({ "schema.prisma": datasource() + PRODUCT });
    const before = contents();
    const { status, stderr } = await run("check", "--url", url);
    expect(status).toBe(2);
    expect(stderr).toContain(message);
    expect(stderr).not.toContain("secret");
    expect(contents()).toEqual(before);
  });
});

test("PostgreSQL: reads every row once among microseconds, and says when it can't connect", async () => {
  const server = await startPglite();
  const { database } = server;
  let stopped: Promise<void> | undefined;
  onTestFinished(() => stopped ?? server.stop());
  await execute(
    database,
    `CREATE SCHEMA app;
    CREATE TABLE app."Event" (at timestamp(6), n int, PRIMARY KEY (at, n));
    INSERT INTO app."Event" SELECT timestamp '2024-01-01' + i / 5 * interval '1 microsecond', i FROM generate_series(5, 4504) i;
    INSERT INTO app."Event" SELECT timestamp '2024-01-02' + i * interval '1 second', i FROM generate_series(1, 2500) i;
    INSERT INTO app."Event" VALUES ('2024-01-02 00:00:01.000001', 1);
    CREATE TABLE app."Score" (value float8 PRIMARY KEY);
    INSERT INTO app."Score" VALUES (0.1), ('NaN')`,
  );
  // The schema claims milliseconds, so only the rows can show the fault.
  const { run } = project({
    "schema.prisma": `${datasource("postgresql")}${EVENT}model Score {\nvalue Float @id\n}`,
  });
  const check = () => run("check", "--json", "--url", `${database.url}?schema=app`);
  const { rows, summary, findings } = reportOf(await check());
  expect(rows).toEqual({ Event: 7001, Score: 2 });
  expect(summary).toEqual([
    "error Event.at_n row-not-found 4501",
    "error Score.value invalid-key 1",
  ]);
  expect(findings[0]!.fix).toContain("microseconds");

  await (stopped = server.stop());
  expect(await check()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("can't reach the database"),
  });
});
