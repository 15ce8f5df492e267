import { join } from "node:path";
import { present } from "../../core/errors.ts";
import { lowerFirst, snakeCase } from "../../core/names.ts";
import type { ModelDescription } from "../../model/schema-description.ts";
import { columnOf } from "../../model/schema.ts";
import { CommandError } from "../command.ts";
import { isFile, pathFromFile, readText, withoutComments, withSlashes } from "../project/files.ts";
import { projectRoot } from "../project/layout.ts";
import type { Client } from "./find-client.ts";

interface Project {
  readonly app: string;
  readonly client: Client;
  readonly path: string | undefined;
  readonly identities: string;
  readonly suffix: string;
}

/** Every name and choice that the templates need. */
export type Plan = ReturnType<typeof planScaffold>;

/** Names that the templates use for something else, and that a model may have. */
const TAKEN = /^([a-z].*|Link|Page|Props|Promise|Number|KeyInput)$/;

export function planScaffold(name: string, model: ModelDescription, project: Project) {
  const { fields } = present(model.identity);
  const words = snakeCase(name).split("_").filter(Boolean);
  const plural = [...words.slice(0, -1), pluralOf(words.at(-1) ?? "")];
  const pascal = words.map(capitalized).join("");
  const path = checkedPath(project.path ?? plural.join("-"));
  const folder = join(project.app, path);
  const exported = name + project.suffix;
  const identity = TAKEN.test(exported) ? `${pascal}Identity` : exported;
  const editable = editableField(model);

  return {
    path,
    folder,
    fields,
    identity,
    editable,
    client: project.client,
    identities: project.identities,
    label: words.join(" "),
    heading: capitalized(plural.join(" ")),
    delegate: `db.${lowerFirst(name)}`,
    route: `${lowerFirst(pascal)}Route`,
    resource: `${lowerFirst(pascal)}Resource`,
    action: `${editable ? "update" : "delete"}${pascal}`,
    /** `pageByKey` can't order by Bytes, or by a part that rows may share as null. */
    pagesByKey: fields.every((field) => {
      const { kind, binary, nullable } = columnOf(model, field);
      return kind !== "bytes" && !binary && !nullable;
    }),
    needsLoadingPage: usesCacheComponents(),
    importIdentity(file: string): string {
      const binding = identity === exported ? identity : `${exported} as ${identity}`;
      const from = pathFromFile(join(folder, file), project.identities);
      return `import { ${binding} } from ${JSON.stringify(from)};`;
    },
  };
}

/** A folder in brackets is a route group, which is not in the URL. */
export function urlOf(path: string): string {
  return path.replace(/\/\([^/]*\)/g, "") || "/";
}

function checkedPath(given: string): string {
  const folders = withSlashes(given).split("/").filter(Boolean);
  if (folders.length && folders.every((name) => /^([a-z\d][\w-]*|\([\w-]+\))$/i.test(name))) {
    return `/${folders.join("/")}`;
  }
  throw new CommandError(
    `"${given}" can't be the path. Pass --path with folders of ASCII letters, digits, - and _, as in admin/products.`,
  );
}

const capitalized = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

function pluralOf(word: string): string {
  if (/(ss|us|x|z|ch|sh)$/.test(word)) return `${word}es`;
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  // A model from an existing database is often in the plural already.
  return word.endsWith("s") ? word : `${word}s`;
}

/** Only a field whose name says that it is harmless: any other might be a role or a secret. */
function editableField({ columns, keys, relations }: ModelDescription): string | undefined {
  const links = Object.values(relations).map(({ foreignKey = {} }) => Object.values(foreignKey));
  const fixed = [...Object.values(keys), ...links].flat();
  return ["title", "name", "label", "subject", "description", "note", "notes", "text", "body"].find(
    (field) => columns[field]?.kind === "string" && !columns[field].list && !fixed.includes(field),
  );
}

function usesCacheComponents(): boolean {
  return ["ts", "mts", "js", "mjs"]
    .map((extension) => join(projectRoot(), `next.config.${extension}`))
    .some(
      (path) => isFile(path) && /cacheComponents:\s*true/.test(withoutComments(readText(path))),
    );
}
