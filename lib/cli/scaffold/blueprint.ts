import { readdirSync } from "node:fs";
import { join } from "node:path";
import { present } from "../../core/errors.ts";
import { suggestsSecret } from "../../core/secret-names.ts";
import type { ModelDescription, SchemaDescription } from "../../model/schema-description.ts";
import { canPageBy, columnOf, fieldsOfKey } from "../../model/schema.ts";
import { CommandError } from "../command.ts";
import type { DataModel } from "../project/data-model.ts";
import { isFolder, withSlashes } from "../project/files.ts";
import { usesCacheComponents } from "../project/next-config.ts";
import type { ClientExport } from "./find-client.ts";
import { formFields, titleOf } from "./form-fields.ts";
import { identityCode, keyNamed, refuseSecretKey } from "./keys.ts";
import { scaffoldNamesOf, type Names } from "./names.ts";
import { findParent } from "./parent.ts";
import { referencesOf } from "./references.ts";

interface Project {
  readonly app: string;
  readonly client: ClientExport;
  readonly identities: string;
  readonly suffix: string;
}

interface ScaffoldFlags {
  readonly path?: string | undefined;
  readonly under?: string | undefined;
  readonly by?: string | undefined;
  readonly fields?: string | undefined;
}

/** Every name and choice that the templates need. */
export type Blueprint = ReturnType<typeof blueprintFor>;

export function blueprintFor(
  name: string,
  data: DataModel,
  project: Project,
  asked: ScaffoldFlags,
) {
  const schema = data.description;
  const model = present(schema.models[name]);
  const identity = present(model.identity);
  const names = scaffoldNamesOf(name, project.suffix);
  const parent =
    asked.under === undefined ? undefined : findParent(schema, name, asked.under, project);
  const supplied = Object.values(parent?.foreignKey ?? {});
  const key = asked.by === undefined ? identity.key : keyNamed(name, model, asked.by, supplied);
  const urlFields = fieldsOfKey(model, key).filter((field) => !supplied.includes(field));
  if (!urlFields.length) {
    throw new CommandError(
      `the parent supplies the whole key of ${name}, so there is no list to make. Leave out --under, or choose another key with --by.`,
    );
  }
  if (asked.by === undefined)
    refuseSecretKey(name, urlFields, "Name the unique key for its URLs with --by.");
  const hiddenKey = identity.fields.filter(
    (field) => suggestsSecret(field) && !fieldsOfKey(model, key).includes(field),
  );

  const above = parent?.path ?? "";
  const { ownPath, ownRecordPath } = pathsOf(asked.path, above, names);
  const path = above + ownPath;
  const recordPath = above + ownRecordPath;
  const source = present(data.datamodel.models.find((one) => one.name === name));
  const wanted = { supplied, inUrl: urlFields, listed: asked.fields };
  const { fields, listed, leftOut, unfilled } = formFields(source, model, wanted);
  refuseSecretKey(
    name,
    listed.filter((field) => hiddenKey.includes(field)),
    "Take it out of --fields.",
  );
  const title = titleOf(model);

  return {
    ...project,
    schema,
    model,
    names,
    parent,
    key,
    /** The fields of the primary key that are not read, so that no link or id can spell them. */
    hiddenKey,
    /** Code for the identity that ids and forms hold. */
    formKey: identityCode(names.identity, model, hiddenKey.length ? key : identity.key),
    urlFields,
    ownPath,
    path,
    ownRecordPath,
    recordPath,
    folder: join(project.app, path),
    /** The static folders that will stand beside the record's. */
    reserved: ownRecordPath.startsWith("/[")
      ? [
          ...new Set([
            ...urlOf(ownPath).split("/").slice(1, 2),
            ...staticFolders(join(project.app, above)),
          ]),
        ].sort()
      : unfilled.length
        ? []
        : ["new"],
    history: historyModel(schema),
    fields,
    listed,
    leftOut,
    unfilled,
    title,
    hasCreate: unfilled.length === 0,
    hasEdit: fields.some((field) => field.isEditable),
    references: referencesOf({ ...project, schema, model, parent, fields }),
    sorts: sortsOf(model, title, urlFields),
    isSortable: identity.fields.every((field) => canPageBy(columnOf(model, field))),
    needsLoadingPage: usesCacheComponents(),
  };
}

/** By name: the title, the time of creation, and the key in the URL. */
function sortsOf(model: ModelDescription, title: string | undefined, urlFields: readonly string[]) {
  const time = ["createdAt", "created_at"].find(
    (field) => model.columns[field]?.kind === "datetime",
  );
  const isKeySortable = urlFields.every((field) => canPageBy(columnOf(model, field)));
  const byKey = isKeySortable ? urlFields : present(model.identity).fields;
  const terms = byKey.map((field) => `{ ${field}: "asc" }`);
  return Object.entries({
    ...(title && { [title]: `{ ${title}: "asc" }` }),
    ...(time && { newest: `{ ${time}: "desc" }` }),
    [byKey.at(-1) ?? "key"]: terms.length > 1 ? `[${terms.join(", ")}]` : terms.join(),
  });
}

/** A folder in brackets is a route group, which is not in the URL. */
export function urlOf(path: string): string {
  return path.replace(/\/\([^/]*\)/g, "") || "/";
}

/** The list's folder and the record's. A record that stands right under its parent leaves the list in the plural's. */
function pathsOf(given: string | undefined, above: string, { folder, segment }: Names) {
  const whole = `/${withSlashes(given ?? folder)}`.replace(/\/+/g, "/").replace(/\/$/, "");
  const own = above && `${whole}/`.startsWith(`${above}/`) ? whole.slice(above.length) : whole;
  const [, list = "", record = `/[${segment}]`] = /^(.*?)(\/\[\w+\])?$/s.exec(own) ?? [];
  const ownPath = checkedPath(list || folder, given);
  return { ownPath, ownRecordPath: (list && ownPath) + record };
}

/** The first words of the URLs that a folder serves, also through its route groups. */
function staticFolders(folder: string): string[] {
  const served = /^(?:\([^/]*\)\/)*([^/[(@_][^/]*)\/(?:.*\/)?(?:page|route)\.\w+$/;
  const files = isFolder(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  return files.flatMap((file) => served.exec(withSlashes(file))?.[1] ?? []);
}

/** The table of former keys, if the schema has the one that the manual shows. */
function historyModel({ models }: SchemaDescription): string | undefined {
  const { FormerKey } = models;
  return FormerKey?.keys.key && FormerKey.columns.target ? "formerKey" : undefined;
}

function checkedPath(path: string, given = path): string {
  const folders = path.split("/").filter(Boolean);
  if (folders.length && folders.every((name) => /^([a-z\d][\w-]*|\([\w-]+\))$/i.test(name))) {
    return `/${folders.join("/")}`;
  }
  throw new CommandError(
    `"${given}" can't be the path. Pass --path with folders of ASCII letters, digits, - and _, as in admin/products, or / for a record right under its parent.`,
  );
}
