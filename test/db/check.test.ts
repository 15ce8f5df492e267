import { expect, test } from "vitest";
import { datasource, project } from "../cli/support/project.ts";
import { reportOf } from "../cli/support/report.ts";
import { onEachDatabase } from "./support/suite.ts";

// PGlite and SQLite have this test with the command's others.
onEachDatabase(
  ({ plain, provider, url }) => {
    test("to-param check reports a key with microseconds that the schema does not declare", async () => {
      const type = provider === "mysql" ? "DATETIME(6)" : "TIMESTAMP(6)";
      await plain.$executeRawUnsafe(`CREATE TABLE reading (at ${type} PRIMARY KEY)`);
      await plain.$executeRaw`INSERT INTO reading VALUES ('2024-01-01 09:30:00.123'), ('2024-01-01 09:31:00.123456')`;
      const schema = `${datasource(provider)}model reading {\n at DateTime @id\n}`;
      const { run } = project({ "schema.prisma": schema });
      const { rows, summary } = reportOf(await run("check", "--json", "--url", url));
      expect([rows, summary]).toEqual([{ reading: 2 }, ["error reading.at row-not-found 1"]]);
    });

    test.runIf(provider === "postgresql")(
      "it warns of a session's zone, and its fix works",
      async () => {
        await plain.$executeRaw`CREATE TABLE visit (id int PRIMARY KEY, at timestamptz(3))`;
        const schema = `${datasource(provider)}model visit {\n id Int @id\n at DateTime? @db.Timestamptz(3)\n}`;
        const { run } = project({ "schema.prisma": schema });
        const inZone = async (zone) => {
          const zoned = `${url}${url.includes("?") ? "&" : "?"}options=-c%20TimeZone%3D${zone}`;
          return reportOf(await run("check", "--json", "--url", zoned)).summary;
        };
        expect(await inZone("Europe/London")).toEqual(["warning visit session-time-zone"]);
        expect(await inZone("UTC")).toEqual([]);
      },
    );
  },
  { only: ({ name }) => ["PostgreSQL", "MariaDB", "MySQL"].includes(name) },
);
