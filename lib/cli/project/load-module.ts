import { fileURLToPath } from "node:url";
import { createJiti } from "jiti";
import type { Fields } from "../../core/fields.ts";

/** Runs a TypeScript module, with the aliases of the nearest tsconfig.json. */
export function loadModule(path: string): Promise<Fields> {
  // That package throws outside Next. Any module without side effects can stand in for it.
  const alias = { "server-only": fileURLToPath(import.meta.url) };
  const options = { alias, tsconfigPaths: true, fsCache: false, interopDefault: false };
  return createJiti(path, options).import(path);
}
