import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Fields } from "../../core/fields.ts";
import { CommandError } from "../command.ts";
import { isFile, readJson } from "../project/files.ts";
import { projectRoot, resolveInstalled } from "../project/layout.ts";

interface Jiti {
  createJiti(from: string, options: object): { import(path: string): Promise<Fields> };
}

interface TsConfig {
  readonly extends?: unknown;
  readonly compilerOptions?: { baseUrl?: string; paths?: Record<string, string[]> };
}

/** Runs a TypeScript module of the project, with the loader that Prisma has for its own config. */
export function loadModule(path: string): Promise<Fields> {
  const loader = resolveInstalled("prisma/package.json", "@prisma/config", "c12", "jiti");
  if (!loader) {
    throw new CommandError("this Prisma has no TypeScript loader. Use Prisma 6.19 or 7.");
  }
  const jiti: Jiti = createRequire(import.meta.url)(loader);
  const alias = {
    ...aliasesIn(join(projectRoot(), "tsconfig.json")),
    // That package throws outside Next. Any module without side effects can stand in for it.
    "server-only": fileURLToPath(import.meta.url),
  };
  return jiti.createJiti(path, { alias, fsCache: false, interopDefault: false }).import(path);
}

function aliasesIn(path: string): Record<string, string> {
  if (!isFile(path)) return {};
  const { extends: parent, compilerOptions: { baseUrl = ".", paths } = {} } = readJson(
    path,
  ) as TsConfig;
  const folder = dirname(path);
  if (!paths) return typeof parent === "string" ? aliasesIn(resolve(folder, parent)) : {};
  // The loader only replaces prefixes, so any other pattern is left to Node.
  const aliases = Object.entries(paths).flatMap(([name, [target = ""]]) => {
    const isPrefix = name.endsWith("/*") && target.endsWith("*");
    if (isPrefix) return [[name.slice(0, -2), resolve(folder, baseUrl, target.slice(0, -1))]];
    const isExact = !name.includes("*") && !(`${name}/*` in paths);
    return isExact ? [[name, resolve(folder, baseUrl, target)]] : [];
  });
  return Object.fromEntries(aliases);
}
