import { join } from "node:path";
import { generateInto } from "../../support/prisma-cli.ts";
import { schemaFor } from "./schema.ts";

/** MongoDB's client is beside the Prisma that runs it. */
export const folderFor = (provider) =>
  join(import.meta.dirname, provider === "mongodb" ? "../../engines" : "..", "generated", provider);

export function generateClients() {
  const providers = ["sqlite", "postgresql", "mysql", "sqlserver", "cockroachdb"];
  return Promise.all(providers.map((one) => generateInto(folderFor(one), one, schemaFor(one))));
}
