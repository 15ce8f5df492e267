import { present } from "../../core/errors.ts";
import { suggestsSecret } from "../../core/secret-names.ts";
import type { DmmfField, DmmfModel } from "../../generator/dmmf.ts";
import type { ColumnDescription, ModelDescription } from "../../model/schema-description.ts";
import { columnOf } from "../../model/schema.ts";
import { wordsOf } from "./names.ts";

export interface FormField {
  readonly name: string;
  readonly column: ColumnDescription;
  readonly source: DmmfField;
  /** It is in a unique key, and so perhaps in a URL. */
  readonly isInKey: boolean;
  /** False for the primary key and foreign keys, which only the create form has. */
  readonly isEditable: boolean;
}

/** Pages neither show nor set a secret, or a field with one of these words in its name. */
const PRIVILEGE = /\b(admin|superuser|verified)s?\b/;

const NOT_TYPED = ["json", "bytes", "time"];

/** The fields that the forms have, those that they leave out as sensitive, and those that keep a create form from being written. */
export function formFields(
  source: DmmfModel,
  model: ModelDescription,
  supplied: readonly string[],
) {
  const keyed = Object.values(model.keys).flat();
  const links = Object.values(model.relations).flatMap(({ foreignKey = {} }) =>
    Object.values(foreignKey),
  );
  const own = present(model.identity).fields;
  const fields: FormField[] = [];
  const sensitive: string[] = [];
  const unfilled: string[] = [];

  for (const field of source.fields) {
    const { name } = field;
    if (!Object.hasOwn(model.columns, name) || supplied.includes(name)) continue;
    const column = columnOf(model, name);
    const isGenerated = field.isUpdatedAt || typeof field.default === "object";
    const isSensitive = suggestsSecret(name) || PRIVILEGE.test(wordsOf(name).join(" "));
    if (isSensitive) sensitive.push(name);
    if (isGenerated || column.list) continue;
    const isNeeded = field.isRequired && field.default === undefined;
    const isLink = links.includes(name);
    if (isSensitive || NOT_TYPED.includes(column.kind) || column.binary) {
      if (isNeeded) unfilled.push(name);
    } else if (isNeeded || !isLink) {
      const isEditable = !isLink && !own.includes(name);
      fields.push({ name, column, source: field, isInKey: keyed.includes(name), isEditable });
    }
  }
  return { fields, sensitive, unfilled };
}
