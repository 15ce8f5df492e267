import { execFileSync } from "node:child_process";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { PrismaClient } from "../../app/generated/prisma/client.ts";
import { root, toolEnv } from "../../scripts/support/run.js";
import { adapterFor, startSqlite } from "../support/databases.ts";

// The fixtures are what each release wrote: its generator's output, its app's database, and its
// links. They are never regenerated.

/** A client of a copy of a release's database, after today's migrations. */
export function migratedCopy(release) {
  const { database, stop } = startSqlite();
  const client = new PrismaClient({ adapter: adapterFor(database) });
  beforeAll(() => {
    const fixture = join(import.meta.dirname, "fixtures", release, "app.sqlite");
    copyFileSync(fixture, database.url.slice("file:".length));
    const cli = join(root, "node_modules/prisma/build/index.js");
    const env = toolEnv({ APP_DATABASE_URL: database.url });
    execFileSync(process.execPath, [cli, "migrate", "deploy"], { cwd: root, env });
  });
  afterAll(() => client.$disconnect().then(stop));
  return client;
}
