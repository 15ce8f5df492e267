import { ZenStackClient } from "@zenstackhq/orm";
import { PostgresDialect } from "@zenstackhq/orm/dialects/postgres";
import { PolicyPlugin } from "@zenstackhq/plugin-policy";
import pg from "pg";
import { schema } from "./generated/schema.ts";

export function clientFor(connectionString, viewer) {
  const dialect = new PostgresDialect({ pool: new pg.Pool({ connectionString }) });
  return new ZenStackClient(schema, { dialect }).$use(new PolicyPlugin()).$setAuth(viewer);
}
