import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { PrismaMariaDb } from "@prisma/adapter-mariadb";
import { PrismaPg } from "@prisma/adapter-pg";
import { prisma } from "./prisma-cli.ts";

const SERVERS = [
  { name: "PostgreSQL", provider: "postgresql", variable: "TEST_POSTGRES_URL" },
  { name: "MariaDB", provider: "mysql", variable: "TEST_MARIADB_URL" },
  { name: "MySQL", provider: "mysql", variable: "TEST_MYSQL_URL" },
];

/** Whether the environment has this database. CI must have them all. */
export function isWanted(name, variable) {
  if (process.env[variable]) return true;
  if (process.env.REQUIRE_SERVERS) throw new Error(`${name} is required. Set ${variable}.`);
  console.log(`${name} is left out. Set ${variable} to include it.`);
  return false;
}

/** What a client of any of the databases is made with. It is closed after the clients. */
export async function connectionTo(database) {
  if (database.provider === "mongodb")
    return { options: () => ({ datasourceUrl: database.url }), close: () => {} };
  const d1 =
    database.name === "D1"
      ? await (await import("../engines/d1.js")).openD1(database.url)
      : undefined;
  return {
    options: () => ({ adapter: d1 ? d1.adapter() : adapterFor(database) }),
    clear: d1?.clear,
    close: () => d1?.close(),
  };
}

export function adapterFor({ name, provider, url, intMode }) {
  if (provider === "sqlite") return new PrismaLibSql({ url, intMode });
  if (provider === "mysql") return new PrismaMariaDb(url);
  return new PrismaPg({ connectionString: url, max: name === "PGlite" ? 1 : 10 });
}

async function execute(database, statements) {
  const { options, close } = await connectionTo(database);
  const connection = await options().adapter.connect();
  try {
    for (const sql of statements) await connection.executeRaw({ sql, args: [], argTypes: [] });
  } finally {
    await connection.dispose();
    await close();
  }
}

export async function createTables(database, schema, adjust = (_database, ddl) => ddl) {
  const ddl = await prisma("migrate", "diff", "--from-empty", "--to-schema", schema, "--script");
  const statements = adjust(database, ddl.replace(/^--.*/gm, "")).split(";");
  await execute(
    database,
    statements.filter((sql) => sql.trim()),
  );
}

export function startSqlite() {
  const folder = mkdtempSync(join(tmpdir(), "to-param-"));
  return {
    database: { name: "SQLite", provider: "sqlite", url: `file:${join(folder, "test.db")}` },
    stop: () => rmSync(folder, { recursive: true }),
  };
}

export function startD1() {
  const folder = mkdtempSync(join(tmpdir(), "to-param-"));
  return {
    database: { name: "D1", provider: "sqlite", url: folder },
    stop: () => rmSync(folder, { recursive: true }),
  };
}

export async function startPglite() {
  const { startPglite } = await import("../../scripts/support/pglite.js");
  const { url, stop } = await startPglite();
  return { database: { name: "PGlite", provider: "postgresql", url }, stop };
}

/** A new database on each server that the environment names. No existing one is touched. */
export function startServers() {
  return Promise.all(
    SERVERS.filter(({ name, variable }) => isWanted(name, variable)).map(createDatabase),
  );
}

/** A new database on one of those servers, which must be there. */
export function startServer(name) {
  const server = SERVERS.find((one) => one.name === name);
  if (process.env[server.variable]) return createDatabase(server);
  throw new Error(`${name} is required. Set ${server.variable}.`);
}

async function createDatabase({ name, provider, variable }) {
  const server = { name, provider, url: process.env[variable] };
  const own = `to_param_${randomBytes(6).toString("hex")}`;
  const options = provider === "postgresql" ? "TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'" : "";
  await execute(server, [`CREATE DATABASE ${own} ${options}`]);
  const url = Object.assign(new URL(server.url), { pathname: own }).href;
  return {
    database: { name, provider, url },
    stop: () => execute(server, [`DROP DATABASE ${own} ${options && "WITH (FORCE)"}`]),
  };
}
