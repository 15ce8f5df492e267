import { join } from "node:path";
import { pathFromFile } from "../../project/files.ts";
import type { Blueprint } from "../blueprint.ts";
import type { Names } from "../names.ts";
import { SHARED_FOLDER } from "./shared.ts";

/** The lines of a file, without those that are false or missing. */
export function lines(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter((part) => typeof part === "string").join("\n");
}

export const typeOnly = (line: string) => line.replace("import", "import type");

/** Writes the import lines of one file, whose name is relative to the scaffold's folder. */
export function importsFor(blueprint: Blueprint, file: string) {
  const path = join(blueprint.folder, file);
  const from = (target: string) => JSON.stringify(pathFromFile(path, target));
  const named = (names: readonly (string | false | undefined)[], target: string) =>
    `import { ${[...new Set(names.filter(Boolean))].join(", ")} } from ${from(target)};`;

  function client(local: string): string {
    const { path: module, exportName } = blueprint.client;
    const target = module.replace(/([\\/]index)?\.[jt]sx?$/, "");
    if (exportName === "default") return `import ${local} from ${from(target)};`;
    return named([exportName === local ? local : `${exportName} as ${local}`], target);
  }

  return {
    named,
    client,
    /** From another of the scaffold's modules. */
    own: (module: string, ...names: readonly (string | false | undefined)[]) =>
      named(names, join(blueprint.folder, module)),
    /** From a module that all scaffolds share. */
    shared: (module: string, ...names: readonly (string | false | undefined)[]) =>
      named(names, join(blueprint.app, SHARED_FOLDER, module)),
    db: () =>
      blueprint.client.hasByKey ? client("db") : named(["db"], join(blueprint.folder, "db")),
    identities: (...models: readonly Names[]) =>
      named(
        models.map(({ identity, exported }) =>
          identity === exported ? identity : `${exported} as ${identity}`,
        ),
        blueprint.identities,
      ),
    /** From a module of the parent's scaffold, or of this one if the parent has none. */
    parent(module: string, name: string): string {
      const source = blueprint.parent?.source;
      return named(
        [name],
        join(source && "folder" in source ? source.folder : blueprint.folder, module),
      );
    },
  };
}
