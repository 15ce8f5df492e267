import { present } from "../../core/errors.ts";
import type { DmmfField, DmmfModel } from "../../generator/dmmf.ts";
import type { ColumnDescription, ModelDescription } from "../../model/schema-description.ts";
import { columnOf } from "../../model/schema.ts";
import { CommandError } from "../command.ts";

export interface FormField {
  readonly name: string;
  readonly column: ColumnDescription;
  readonly source: DmmfField;
  /** It is in a unique key, and so perhaps in a URL. */
  readonly isInKey: boolean;
  /** False for a generated value, which is only shown. */
  readonly isTyped: boolean;
  /** False also for the primary key, which only the create form has. */
  readonly isEditable: boolean;
}

interface AskedFields {
  /** The foreign key that the parent in the URL fills. */
  readonly supplied: readonly string[];
  readonly inUrl: readonly string[];
  /** The value of `--fields`. */
  readonly listed: string | undefined;
}

/** The field that names a row. */
export const titleOf = ({ columns }: ModelDescription) =>
  ["title", "name"].find((name) => columns[name]?.kind === "string" && !columns[name].list);

const hasControl = ({ kind, list, binary }: ColumnDescription) =>
  !["json", "bytes", "time"].includes(kind) && !list && !binary;

/**
 * A column's name can't tell whether it is a secret or a privilege, so the pages have only the key
 * in the URL, the title, and what was listed. `unfilled` keep a create form from being written.
 */
export function formFields(source: DmmfModel, model: ModelDescription, wanted: AskedFields) {
  const listed = listedFields(source.name, model, wanted);
  const chosen = [...wanted.inUrl, titleOf(model), ...listed];
  const keyed = Object.values(model.keys).flat();
  const own = present(model.identity).fields;
  const fields: FormField[] = [];
  const leftOut: { name: string; canBeListed: boolean }[] = [];
  const unfilled: string[] = [];

  for (const field of source.fields) {
    const { name } = field;
    if (!Object.hasOwn(model.columns, name) || wanted.supplied.includes(name)) continue;
    const column = columnOf(model, name);
    const isTyped = !field.isUpdatedAt && (typeof field.default !== "object" || !!column.list);
    if (chosen.includes(name) && hasControl(column)) {
      const isEditable = isTyped && !own.includes(name);
      if (isTyped || listed.includes(name))
        fields.push({
          name,
          column,
          source: field,
          isInKey: keyed.includes(name),
          isTyped,
          isEditable,
        });
    } else if (isTyped) {
      if (!chosen.includes(name)) leftOut.push({ name, canBeListed: hasControl(column) });
      if (field.isRequired && field.default === undefined && !column.list) unfilled.push(name);
    }
  }
  return { fields, listed, leftOut, unfilled };
}

function listedFields(
  name: string,
  model: ModelDescription,
  { listed = "", supplied }: AskedFields,
) {
  const names = listed.split(/[\s,]+/).filter(Boolean);
  for (const field of names) {
    if (!Object.hasOwn(model.columns, field))
      throw new CommandError(
        `--fields names "${field}", and ${name} has no such column. It has: ${Object.keys(model.columns).join(", ")}.`,
      );
    if (supplied.includes(field))
      throw new CommandError(`the parent in the URL sets ${field}. Take it out of --fields.`);
    if (!hasControl(columnOf(model, field)))
      throw new CommandError(
        `no form control fits ${name}.${field}, as it is Json, Bytes, a time of day or a list. Take it out of --fields.`,
      );
  }
  return names;
}
