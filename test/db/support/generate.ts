import { statSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../../scripts/support/run.js";
import { generateInto } from "../../support/prisma-cli.ts";
import { schemaFor } from "./schema.ts";

/** MongoDB's client is beside the Prisma that runs it. */
export const folderFor = (provider) =>
  join(import.meta.dirname, provider === "mongodb" ? "../../engines" : "..", "generated", provider);

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** Generates each client that is older than the schema or the library's build. */
export function generateClients() {
  const sources = [join(import.meta.dirname, "schema.ts"), join(root, "dist/generator/bin.js")];
  const stale = ["sqlite", "postgresql", "mysql", "sqlserver", "cockroachdb"].filter(
    (one) =>
      changedAt(join(folderFor(one), "identities/index.ts")) < Math.max(...sources.map(changedAt)),
  );
  return Promise.all(stale.map((one) => generateInto(folderFor(one), one, schemaFor(one))));
}
