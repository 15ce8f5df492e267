import type { SchemaDescription } from "../../../model/schema-description.ts";
import { enumFor } from "../../../model/schema.ts";
import type { Blueprint } from "../blueprint.ts";
import type { FormField } from "../form-fields.ts";
import { capitalized, wordsOf } from "../names.ts";
import { importsFor, lines, typeOnly } from "./imports.ts";

/** Each is written into fields.ts only if a field uses it. A form sends text, so each starts from a string. */
const HELPERS = {
  text: `const text = (max: number, min = 1) =>
  z
    .string()
    .trim()
    .min(min, "Fill this in.")
    .max(max, \`Use at most \${max} characters.\`)
    .refine((value) => !value.includes("\\0"), "Remove the null character.");`,
  like: `const like = (pattern: RegExp, message: string) => z.string().trim().regex(pattern, message);`,
  whole: `const whole = (min: number, max: number) =>
  like(/^-?\\d+$/, "Enter a whole number.").transform(Number).pipe(z.number().min(min).max(max));`,
  instant: `const instant = (toIso: (typed: string) => string) =>
  like(/^\\d{4}-\\d\\d-\\d\\d/, "Enter a date.")
    .transform((typed) => new Date(toIso(typed)))
    .refine((date) => !Number.isNaN(date.getTime()), "Enter a date.");`,
  optional: `const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (typeof value === "string" && !value.trim() ? null : value), schema.nullable());`,
};

function choicesOf({ column }: FormField, schema: SchemaDescription): string[] | undefined {
  if (column.kind === "boolean") return ["false", "true"];
  return column.kind === "enum" ? Object.keys(enumFor(schema, column).members) : undefined;
}

const listCode = (items: readonly string[]) =>
  `[${items.map((item) => JSON.stringify(item)).join(", ")}]`;

function checkOf(field: FormField, schema: SchemaDescription): string {
  const { column, source, isInKey } = field;
  const choices = choicesOf(field, schema);
  if (choices) {
    return `z.enum(${listCode(choices)})${column.kind === "boolean" ? '.transform((value) => value === "true")' : ""}`;
  }
  const [min, max] = column.range ?? ["Number.MIN_SAFE_INTEGER", "Number.MAX_SAFE_INTEGER"];
  switch (column.kind) {
    case "int":
      return `whole(${min}, ${max})`;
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
    default: {
      const unstated = schema.provider === "mysql" && !column.native ? 191 : 10_000;
      return `text(${Math.min(column.length ?? unstated, isInKey ? 191 : Infinity)}${source.default === "" ? ", 0" : ""})`;
    }
  }
}

function controlOf(field: FormField, schema: SchemaDescription): string {
  const { name, column, source } = field;
  const choices = choicesOf(field, schema);
  const type = ({ date: "date", datetime: "datetime-local" } as Record<string, string>)[
    column.kind
  ];
  const shown = type ? `toISOString().slice(0, ${type === "date" ? 10 : 23})` : "toString()";
  const read =
    column.kind === "string"
      ? `row?.${name}`
      : `row?.${name}${column.nullable ? "?" : ""}.${shown}`;
  const initial = JSON.stringify(
    type || typeof source.default === "object" ? "" : String(source.default ?? ""),
  );
  const label = capitalized(wordsOf(name).join(" ")) + (column.kind === "datetime" ? " (UTC)" : "");
  const settings = [
    `name: "${name}"`,
    `label: "${label}"`,
    // A row's null is shown as empty, and not as the column's default.
    `value: ${column.nullable && initial !== '""' ? `row ? (${read} ?? "") : ${initial}` : `${read} ?? ${initial}`}`,
    type && `type: "${type}"`,
    choices && `choices: ${listCode(column.nullable ? ["", ...choices] : choices)}`,
  ];
  return `    { ${settings.filter(Boolean).join(", ")} },`;
}

export function fields(blueprint: Blueprint): string {
  const { schema, hasCreate, hasEdit } = blueprint;
  const editable = blueprint.fields.filter((field) => field.isEditable);
  const createOnly = hasCreate ? blueprint.fields.filter((field) => !field.isEditable) : [];
  const shape = (some: readonly FormField[]) =>
    some
      .map((field) => {
        const check = checkOf(field, schema);
        return `\n  ${field.name}: ${field.column.nullable ? `optional(${check})` : check},`;
      })
      .join("");
  const schemas = lines(
    "/** Users can set exactly these fields. Remove any that they must not. */",
    `export const editSchema = z.object({${shape(editable)}\n});`,
    hasCreate &&
      `export const createSchema = editSchema${createOnly.length ? `.extend({${shape(createOnly)}\n})` : ""};`,
  );
  const isUsed = (name: string) =>
    schemas.includes(`${name}(`) || (name === "like" && /(whole|instant)\(/.test(schemas));
  const controls = (some: readonly FormField[]) => some.map((field) => controlOf(field, schema));
  const imports = importsFor(blueprint, "fields.ts");

  return lines(
    'import { z } from "zod";',
    typeOnly(imports.own("access", "Row")),
    typeOnly(imports.own("form", "Field")),
    "",
    ...Object.entries(HELPERS).map(([name, code]) => isUsed(name) && `${code}\n`),
    schemas,
    "",
    `export function editFields(${hasEdit ? "row" : "_row"}?: Row): Field[] {\n  return [`,
    ...controls(editable),
    "  ];\n}\n",
    hasCreate && createFields(controls(createOnly)),
  );
}

function createFields(controls: readonly string[]): string {
  if (!controls.length) return "export const createFields = editFields;\n";
  return lines(
    "export function createFields(row?: Row): Field[] {\n  return [",
    ...controls,
    "    ...editFields(row),",
    "  ];\n}\n",
  );
}
