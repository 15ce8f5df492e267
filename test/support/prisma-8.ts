import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { defineConfig, prisma7Schema } from "@prisma/orm-postgres/config";
import { postgres15, postgresDriver } from "@prisma/orm-postgres/contract-builder";
import { createPostgresControlClient } from "@prisma/orm-postgres/control";
import postgres from "@prisma/orm-postgres/runtime";
import { contractFromJson } from "@prisma/orm-postgres/static";
import pg from "pg";
import { root } from "../../scripts/support/run.js";

// Prisma 8's control client does here what its command line does in an app.

const isOf8 = (schema) => schema.startsWith("// use prisma-8");

/** Writes a schema of either Prisma into a folder, and emits `contract.json` and its types beside it. */
export async function emitInto(folder, schema) {
  const path = join(folder, isOf8(schema) ? "contract.prisma" : "schema.prisma");
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, schema);
  const requiredCapabilities = [...postgres15, ...postgresDriver];
  const source = isOf8(schema) ? path : prisma7Schema(path, { requiredCapabilities });
  const contractConfig = defineConfig({ contract: source }).contract;
  const emitted = await createPostgresControlClient({}).emit({ contractConfig });
  if (!emitted.ok) throw new Error(JSON.stringify(emitted.failure, null, 1));
  writeFileSync(join(folder, "contract.json"), emitted.value.contractJson);
  writeFileSync(join(folder, "contract.d.ts"), emitted.value.contractDts);
}

/** The same, and then `to-param generate` writes `identities/`. */
export async function generateFor8(folder, schema) {
  await emitInto(folder, schema);
  const args = [
    "--contract",
    join(folder, "contract.json"),
    "--output",
    join(folder, "identities"),
  ];
  await promisify(execFile)(process.execPath, [
    join(root, "dist/generator/bin.js"),
    "generate",
    ...args,
  ]);
}

const contractIn = (folder) => JSON.parse(readFileSync(join(folder, "contract.json"), "utf8"));

/** Makes a contract's tables in an empty database. */
export async function initDatabase(folder, { url }) {
  const control = createPostgresControlClient({ connection: url });
  const place = {
    migrationsDir: join(folder, "migrations"),
    invocation: { cwd: folder, dbGiven: true },
  };
  try {
    (await control.dbInit({ contract: contractIn(folder), mode: "apply", ...place })).assertOk();
  } finally {
    await control.close();
  }
}

/** A client of a folder's contract. `statements` has the SQL of all that it sends, transactions too. */
export function connect8(folder, { name, url }) {
  const statements = [];
  const pool = new pg.Pool({ connectionString: url, max: name.includes("PGlite") ? 1 : 10 });
  pool.on("connect", (client) => {
    const query = client.query.bind(client);
    client.query = (first, ...rest) => {
      statements.push(first.text ?? first);
      return query(first, ...rest);
    };
  });
  const db = postgres({
    contract: contractFromJson(contractIn(folder)),
    pg: pool,
    verifyContractSignature: false,
  });
  async function close() {
    await db.close();
    await pool.end();
  }
  return { db, pool, statements, close };
}
