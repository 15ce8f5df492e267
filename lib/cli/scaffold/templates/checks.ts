import type { SchemaDescription } from "../../../model/schema-description.ts";
import { enumFor } from "../../../model/schema.ts";
import type { Blueprint } from "../blueprint.ts";
import type { FormField } from "../form-fields.ts";

export function choicesOf({ column }: FormField, schema: SchemaDescription): string[] | undefined {
  if (column.kind === "boolean") return ["false", "true"];
  return column.kind === "enum" ? Object.keys(enumFor(schema, column).members) : undefined;
}

const listCode = (items: readonly string[]) =>
  `[${items.map((item) => JSON.stringify(item)).join(", ")}]`;

function maxLengthOf({ column, isInKey }: FormField, { provider }: SchemaDescription): number {
  const unstated = provider === "mysql" && !column.native ? 191 : 10_000;
  return Math.min(column.length ?? unstated, isInKey ? 191 : Infinity);
}

/** Any text that may be long can have line breaks, unless it names its row or another. */
export function isLongText(field: FormField, { schema, title, model }: Blueprint): boolean {
  const links = Object.values(model.relations).flatMap(({ foreignKey = {} }) =>
    Object.values(foreignKey),
  );
  const isName = [title, ...links].includes(field.name);
  return field.column.kind === "string" && !isName && maxLengthOf(field, schema) > 255;
}

/** Code for the zod schema that turns a field's text into its value. */
export function checkOf(field: FormField, blueprint: Blueprint): string {
  const check = checkOfValue(field, blueprint);
  if (field.column.nullable) return `optional(${check})`;
  const isChosen = blueprint.references.some(({ choice }) => choice && choice.field === field.name);
  return isChosen ? `choice.pipe(${check})` : check;
}

function checkOfValue(field: FormField, blueprint: Blueprint): string {
  const { schema } = blueprint;
  const { column, source } = field;
  const choices = choicesOf(field, schema);
  if (choices) {
    return `z.enum(${listCode(choices)})${column.kind === "boolean" ? '.transform((value) => value === "true")' : ""}`;
  }
  const [min, max] = column.range ?? ["Number.MIN_SAFE_INTEGER", "Number.MAX_SAFE_INTEGER"];
  switch (column.kind) {
    case "int":
      return `wholeNumber(${min}, ${max})`;
    case "bigint":
      return `like(/^${min === "0" ? "" : "-?"}\\d{1,19}$/, "Enter a whole number.").transform(BigInt).pipe(z.bigint().min(BigInt("${min}")).max(BigInt("${max}")))`;
    case "float":
      return 'like(/^-?\\d{1,30}(\\.\\d+)?(e[+-]?\\d{1,2})?$/, "Enter a number, as in 12.5.").transform(Number)';
    case "decimal": {
      const scale = column.scale ?? 30;
      const digits = Number(source.nativeType?.[1][0] ?? 65) - scale;
      const fraction = scale ? `(\\.\\d{1,${scale}})?` : "";
      return `like(/^-?${digits ? `\\d{1,${digits}}` : "0"}${fraction}$/, "Enter a number${column.scale === undefined ? ", as in 12.50" : ` with at most ${digits} digits before the point and ${scale} after it`}.")`;
    }
    case "date":
      return "instant((day) => `${day}T00:00Z`)";
    case "datetime":
      return "instant((time) => `${time}Z`)";
    case "uuid":
      return 'like(/^[\\da-f]{8}(-[\\da-f]{4}){3}-[\\da-f]{12}$/i, "Enter a UUID.")';
    case "objectId":
      return 'like(/^[\\da-f]{24}$/i, "Enter an ObjectId.")';
    default:
      return `${isLongText(field, blueprint) ? "longText" : "text"}(${maxLengthOf(field, schema)}${source.default === "" ? ", 0" : ""})`;
  }
}
