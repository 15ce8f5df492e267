// Does what `prisma contract emit` and `prisma db init` do, through the client that they use.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { defineConfig } from "@prisma/orm-postgres/config";
import { createPostgresControlClient } from "@prisma/orm-postgres/control";

const [command, folder = join(import.meta.dirname, "../generated")] = process.argv.slice(2);
const output = resolve(folder);
const control = createPostgresControlClient({ connection: process.env.DATABASE_URL });

if (command === "emit") {
  const { contract } = defineConfig({ contract: join(import.meta.dirname, "contract.prisma") });
  const { contractJson, contractDts } = (
    await control.emit({ contractConfig: contract })
  ).assertOk();
  mkdirSync(output, { recursive: true });
  writeFileSync(join(output, "contract.json"), contractJson);
  writeFileSync(join(output, "contract.d.ts"), contractDts);
} else {
  const contract = JSON.parse(readFileSync(join(output, "contract.json"), "utf8"));
  const place = {
    migrationsDir: join(output, "migrations"),
    invocation: { cwd: output, dbGiven: true },
  };
  (await control.dbInit({ contract, mode: "apply", ...place })).assertOk();
}
await control.close();
