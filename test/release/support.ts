import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { PrismaClient } from "../../app/generated/prisma/client.ts";
import { root, toolEnv } from "../../scripts/support/run.js";
import { adapterFor, startSqlite } from "../support/databases.ts";

// The fixtures are what each release stored: its app's database, and its links. They are never
// regenerated. The first is from commit b4c6767, the second from 394eddb, and the third from 1022b2f.

/** A client of a copy of a release's database, and a function that migrates it as `npm start` does. */
export function copyOf(release) {
  const { database, stop } = startSqlite();
  const fixture = join(import.meta.dirname, "fixtures", release, "app.sqlite");
  copyFileSync(fixture, database.url.slice("file:".length));
  const client = new PrismaClient({ adapter: adapterFor(database) });
  afterAll(() => client.$disconnect().then(stop));

  async function migrate() {
    await client.$disconnect();
    // In a process of its own, whose output stays out of the tests' report.
    const script =
      'import("./scripts/support/prepare.js").then((steps) => steps.prepareDatabase())';
    const env = toolEnv({ APP_DATABASE_URL: database.url });
    execFileSync(process.execPath, ["--eval", script], { cwd: root, env });
  }
  return { client, migrate };
}

/** A client of a copy of a release's database, after today's migrations. */
export function migratedCopy(release) {
  const { client, migrate } = copyOf(release);
  beforeAll(migrate);
  return client;
}
