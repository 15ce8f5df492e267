import { join } from "node:path";
import type { Fields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import { defineByKey } from "../../prisma/by-key.ts";
import { CommandError, messageOf } from "../command.ts";
import { readClientOption } from "../project/client-module.ts";
import { isFile, shown } from "../project/files.ts";
import type { Schema } from "../project/find-schema.ts";
import { projectRoot } from "../project/layout.ts";
import { loadModule } from "../project/load-module.ts";
import { adapterFor } from "./adapter.ts";
import { temporaryClient } from "./temporary-client.ts";

/** All that the check can do to a model. */
export interface Reader {
  count(args?: object): Promise<number>;
  findMany(args: object): Promise<Fields[]>;
  findManyByKey(keys: readonly Fields[], args: object): Promise<(Fields | null)[]>;
}

interface ConnectedClient {
  $extends(extension: unknown): Readonly<Record<string, Reader | undefined>>;
  $queryRawUnsafe(sql: string): Promise<unknown>;
}

interface OpenClient {
  readonly client: string | undefined;
  readonly url: string | undefined;
}

export async function connect(
  schema: Schema,
  description: SchemaDescription,
  { client: option, url = "" }: OpenClient,
) {
  const client =
    option === undefined
      ? await clientFor(schema, description.provider, url)
      : await ownClient(option);
  try {
    await client.$queryRawUnsafe("SELECT 1");
  } catch (error) {
    throw new CommandError(
      `can't reach the database: ${reasonOf(error)}\nCheck that it is running, and that its URL is right.`,
    );
  }
  // The lookups are the ones that the app makes, whether or not its client has them yet.
  const extended = client.$extends(defineByKey(description)());
  function readerOf(model: string): Reader {
    const reader = extended[lowerFirst(model)];
    if (reader) return reader;
    throw new CommandError(`the client has no model ${model}. Run \`npx prisma generate\`.`);
  }
  return { readerOf, query: (sql: string) => client.$queryRawUnsafe(sql) };
}

/** Prisma puts the cause last, after the call and some of its source. */
export function reasonOf(error: unknown): string {
  const cause = messageOf(error).trim().replace(/^.*\n/s, "").trim();
  const { code }: { code?: string } = Object(error);
  return cause && !cause.endsWith("invocation:") ? cause : (code ?? "no reason was given");
}

async function clientFor(schema: Schema, provider: string, url: string): Promise<ConnectedClient> {
  const adapter = adapterFor(provider, url);
  const { PrismaClient } = await loadModule(temporaryClient(schema));
  return new (PrismaClient as new (options: object) => ConnectedClient)({ adapter });
}

async function ownClient(option: string): Promise<ConnectedClient> {
  const { path, exportName } = readClientOption(option);
  // As in Next, the environment wins, and then the first file.
  for (const name of [".env.local", ".env"]) {
    const file = join(projectRoot(), name);
    if (isFile(file)) process.loadEnvFile(file);
  }
  const exported = await loadModule(path).catch((error: unknown) => {
    throw new CommandError(
      `can't load ${shown(path)}: ${messageOf(error).split("\n")[0]}\nRun \`npx prisma generate\` if the client is missing, or pass --url <url> instead.`,
    );
  });
  const names = exportName ? [exportName] : ["db", "prisma", "default", ...Object.keys(exported)];
  const client = names.map((name) => exported[name]).find(isClient);
  if (client) return client;
  throw new CommandError(
    `${shown(path)} exports no Prisma client${exportName ? ` as "${exportName}"` : ""}. Its exports: ${Object.keys(exported).join(", ") || "none"}.`,
  );
}

function isClient(value: unknown): value is ConnectedClient {
  return typeof Object(value).$extends === "function";
}
