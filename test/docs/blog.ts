// The client that the sample of PostgreSQL lists imports. The reference app runs on SQLite.
import type { PrismaClient } from "../db/generated/postgresql/client/client";
import { byKey } from "../db/generated/postgresql/identities/extension";

export { Product } from "../db/generated/postgresql/identities/index";

export const db = ({} as PrismaClient).$extends(byKey());
