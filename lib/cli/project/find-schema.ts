import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { asFields } from "../../core/fields.ts";
import { CommandError, messageOf } from "../command.ts";
import { isFile, isFolder, readJson, readText, shown } from "./files.ts";
import { projectRoot, resolveInstalled } from "./layout.ts";

export interface SchemaFile {
  readonly path: string;
  readonly text: string;
}

export interface Schema {
  /** A file, or a folder of them. */
  readonly path: string;
  readonly files: readonly SchemaFile[];
}

interface ConfigLoader {
  loadConfigFromFile(input: { configRoot: string }): Promise<{
    config?: { schema?: string };
    error?: { _tag: string; error?: unknown };
  }>;
}

export const DEFAULT_PLACES = ["schema.prisma", "prisma/schema.prisma", "prisma/schema"];

/** Looks where Prisma does, in its order. */
export async function findSchema(option: string | undefined): Promise<Schema> {
  if (option !== undefined) return readSchema(resolve(option), "--schema");
  const root = projectRoot();
  const configured = await fromConfig(root);
  if (configured) return readSchema(configured, "Prisma's config file");
  const listed = fromManifest(root);
  if (listed) return readSchema(listed, "prisma.schema in package.json");

  const found = DEFAULT_PLACES.map((place) => join(root, place)).find((at) => filesAt(at).length);
  if (found) return readSchema(found, "The default");
  throw new CommandError(
    `found no Prisma schema in Prisma's config file, in package.json or at ${DEFAULT_PLACES.join(", ")}. Pass --schema <path>, or start one with \`npx prisma init\`.`,
  );
}

/** The config is code, so the project's own Prisma runs it. */
async function fromConfig(root: string): Promise<string | undefined> {
  const loaderPath = resolveInstalled("prisma/package.json", "@prisma/config");
  if (!loaderPath) {
    const config = readdirSync(root).find((name) => /^prisma\d*\.config\.[cm]?[jt]s$/.test(name));
    if (!config) return undefined;
    throw new CommandError(`reading ${config} needs Prisma. Install it, or pass --schema <path>.`);
  }
  const loader: ConfigLoader = await import(pathToFileURL(loaderPath).href);
  const { config, error } = await loader.loadConfigFromFile({ configRoot: root });
  if (!error) return config?.schema;
  throw new CommandError(
    `Prisma can't load its config file: ${messageOf(error.error ?? error._tag)}\nFix that, or pass --schema <path>.`,
  );
}

function fromManifest(root: string): string | undefined {
  const path = join(root, "package.json");
  const manifest = asFields(isFile(path) ? readJson(path) : {});
  const { schema } = asFields(manifest.prisma);
  return typeof schema === "string" ? resolve(root, schema) : undefined;
}

export function filesAt(path: string): string[] {
  if (!isFolder(path)) return isFile(path) ? [path] : [];
  return readdirSync(path)
    .filter((name) => name !== "node_modules")
    .toSorted()
    .map((name) => join(path, name))
    .flatMap((entry) => (isFolder(entry) || entry.endsWith(".prisma") ? filesAt(entry) : []));
}

export function readSchema(path: string, source: string): Schema {
  const files = filesAt(path).map((file) => ({ path: file, text: readText(file) }));
  if (files.length) return { path, files };
  throw new CommandError(
    `${source} names ${shown(path)}, and there is no schema there. Name a .prisma file, or a folder of them.`,
  );
}
