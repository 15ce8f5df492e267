import { generateInto } from "../../support/prisma-cli.ts";
import { folderFor } from "./generate.ts";
import { generated } from "./suite.ts";

/** The modules of a client for these models, under a relation mode. */
export async function generatedFor(name, provider, models, relationMode) {
  const folder = `${name}-${provider}-${relationMode}`;
  const datasource = `relationMode = "${relationMode}"`;
  await generateInto(folderFor(folder), provider, models, { datasource });
  return { ...(await generated(folder)), folder: folderFor(folder) };
}
