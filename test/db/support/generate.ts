import { statSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/support/run.js";
import { generateFor8 } from "../../support/prisma-8.ts";
import { generateInto } from "../../support/prisma-cli.ts";
import { modelsFor8, schemaFor } from "./schema.ts";

/** MongoDB's client is beside the Prisma that runs it. */
export const folderFor = (provider) =>
  join(import.meta.dirname, provider === "mongodb" ? "../../engines" : "..", "generated", provider);

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Generates each client that is older than the schema or the library's build. */
export function generateClients() {
  const sources = [join(import.meta.dirname, "schema.ts"), join(root, "dist/generator/bin.js")];
  const stale = [
    "sqlite",
    "postgresql",
    "postgresql-8",
    "mysql",
    "sqlserver",
    "cockroachdb",
  ].filter(
    (one) =>
      changedAt(join(folderFor(one), "identities/index.ts")) < Math.max(...sources.map(changedAt)),
  );
  return Promise.all(
    stale.map((one) =>
      one.endsWith("-8")
        ? generateOn8("postgresql", modelsFor8())
        : generateInto(folderFor(one), one, schemaFor(one)),
    ),
  );
}

/** The contract and the identities that Prisma 8 makes of the models that Prisma 7 has under this label. */
export const generateOn8 = (label, models) =>
  generateFor8(folderFor(`${label}-8`), `datasource db {\n  provider = "postgresql"\n}\n${models}`);
