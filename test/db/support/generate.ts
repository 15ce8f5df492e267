import { join } from "node:path";
import { generateInto } from "../../support/prisma-cli.ts";
import { schemaFor } from "./schema.ts";

export const folderFor = (provider) => join(import.meta.dirname, "../generated", provider);

export function generateClients() {
  const providers = ["sqlite", "postgresql", "mysql", "sqlserver", "cockroachdb"];
  return Promise.all(providers.map((one) => generateInto(folderFor(one), one, schemaFor(one))));
}
