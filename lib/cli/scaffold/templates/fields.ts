import type { Blueprint } from "../blueprint.ts";
import type { FormField } from "../form-fields.ts";
import { capitalized, wordsOf } from "../names.ts";
import { checkOf, choicesOf, isLongText } from "./checks.ts";
import { importsFor, lines, typeOnly } from "./imports.ts";

const SHARED_CHECKS = ["choice", "instant", "like", "longText", "optional", "text", "wholeNumber"];

const AS_TEXT: Readonly<Record<string, string>> = {
  date: "toISOString().slice(0, 10)",
  datetime: "toISOString().slice(0, 23)",
  // Its toString() would give 1e-8.
  decimal: "toFixed()",
};
const INPUT_TYPES: Readonly<Record<string, string>> = { date: "date", datetime: "datetime-local" };

/** The references that are offered as a select. */
const selectsOf = ({ references }: Blueprint) =>
  references.flatMap(({ choice, ...reference }) => (choice ? { ...reference, ...choice } : []));

function valueCodeOf({ name, column, source }: FormField): string {
  const isText = ["string", "uuid", "enum", "objectId"].includes(column.kind);
  const read = `row?.${name}${isText ? "" : `${column.nullable ? "?" : ""}.${AS_TEXT[column.kind] ?? "toString()"}`}`;
  const hasPlainDefault = !INPUT_TYPES[column.kind] && typeof source.default !== "object";
  const initial = JSON.stringify(hasPlainDefault ? String(source.default ?? "") : "");
  // A row's null is shown as empty, and not as the column's default.
  return column.nullable && initial !== '""'
    ? `row ? (${read} ?? "") : ${initial}`
    : `${read} ?? ${initial}`;
}

function controlOf(field: FormField, blueprint: Blueprint): string {
  const { name, column } = field;
  const choices = choicesOf(field, blueprint.schema);
  const type = isLongText(field, blueprint) ? "textarea" : INPUT_TYPES[column.kind];
  const named = selectsOf(blueprint).find((one) => one.field === name)?.relation ?? name;
  const options = [...(column.nullable ? [""] : []), ...(choices ?? [])].map(
    (value) => `{ value: "${value}", label: "${value}" }`,
  );
  const settings = [
    `name: "${name}"`,
    `label: "${capitalized(wordsOf(named).join(" "))}${column.kind === "datetime" ? " (UTC)" : ""}"`,
    `value: ${valueCodeOf(field)}`,
    type && `type: "${type}"`,
    choices && `choices: [${options.join(", ")}]`,
  ];
  return `    { ${settings.filter(Boolean).join(", ")} },`;
}

function checksCode(blueprint: Blueprint): string {
  const { hasCreate, hasEdit } = blueprint;
  const shape = (isWanted: (field: FormField) => boolean) =>
    blueprint.fields
      .filter(isWanted)
      .map((field) => `  ${field.name}: ${checkOf(field, blueprint)},`);
  return lines(
    hasEdit &&
      lines(
        "/** The edit form can set exactly these. */",
        "export const editChecks = {",
        ...shape((one) => one.isEditable),
        "};\n",
      ),
    hasCreate &&
      lines(
        "/** The create form can set exactly these. */",
        "export const createSchema = z.object({",
        hasEdit && "  ...editChecks,",
        ...shape((one) => one.isTyped && !one.isEditable),
        "});\n",
      ),
  );
}

/** Code for the argument of `withChoices` that narrows its selects to the parent's rows. It is empty if none is. */
function sharedColumnsCode(blueprint: Blueprint, from: "row" | "parent"): string {
  const pairs = selectsOf(blueprint).flatMap(({ sharing }) => sharing);
  if (!pairs.length) return "";
  const values = new Set(pairs.map(({ ours, ofParent }) => `${ours}: parent.${ofParent}`));
  return from === "row" ? ", row" : `, { ${[...values].join(", ")} }`;
}

function choicesCode(blueprint: Blueprint): string {
  const selects = selectsOf(blueprint);
  const shared = new Set(selects.flatMap(({ sharing }) => sharing.map(({ ours }) => `"${ours}"`)));
  const reads = selects.map(({ names, field, value, title, sharing }) => {
    const where = sharing.map(({ theirs, ours }) => `${theirs}: within.${ours}`).join(", ");
    const sorts = title ? `{ sorts: { ${title}: { ${title}: "asc" } } }` : "";
    return `    ${field}: await resource(${names.identity}, find.${names.onClient}(${sorts}))
      .list({ searchParams: {} }, { take: MAX_CHOICES${where && `, where: { ${where} }`} })
      .then(({ rows, links }) =>
        links.next ? undefined : rows.map((one) => ({ value: String(one.${value}), label: ${title ? `one.${title} || ` : ""}String(one.${value}) })),
      ),`;
  });
  return `/** With more rows than this to choose from, the field is a text box. */
const MAX_CHOICES = 500;

/** The same fields, where each foreign key offers the rows that the viewer may see. */
export async function withChoices(fields: Field[]${shared.size ? `, within: { [Name in ${[...shared].join(" | ")}]: NonNullable<Loaded[Name]> }` : ""}): Promise<Field[]> {
  const offered: Record<string, Field["choices"]> = {
${reads.join("\n")}
  };
  return fields.map((field) => {
    const choices = offered[field.name];
    return choices ? { ...field, choices: [{ value: "", label: "" }, ...choices] } : field;
  });
}
`;
}

export function fields(blueprint: Blueprint): string {
  const { names } = blueprint;
  const imports = importsFor(blueprint, "fields.ts");
  const [checks, selects] = [checksCode(blueprint), selectsOf(blueprint)];
  const used = SHARED_CHECKS.filter((name) => new RegExp(`[ (]${name}[(.]`).test(checks));
  return lines(
    selects.length > 0 && 'import { resource } from "to-param/next";',
    /\bz\./.test(checks) && 'import { z } from "zod";',
    selects.length > 0 && imports.identities(...selects.map((one) => one.names)),
    used.length > 0 && imports.shared("checks", ...used),
    typeOnly(imports.shared("form", "Field")),
    imports.own("resource", selects.length > 0 && "find", `type ${names.resource}`),
    `
type Loaded = Awaited<ReturnType<typeof ${names.resource}.load>>;
`,
    checks,
    `/** What the pages show of a row. With no row, the fields have their defaults. */
export function fieldsOf(${blueprint.fields.length ? "row" : "_row"}?: Loaded): Field[] {
  return [`,
    ...blueprint.fields.map((field) => controlOf(field, blueprint)),
    "  ];\n}\n",
    selects.length > 0 && choicesCode(blueprint),
  );
}

/** Code for a page's fields, and the names that it imports for them. */
export function fieldsCodeOf(blueprint: Blueprint, from: "row" | "parent") {
  const plain = `fieldsOf(${from === "row" ? "row" : ""})`;
  return selectsOf(blueprint).length
    ? {
        code: `await withChoices(${plain}${sharedColumnsCode(blueprint, from)})`,
        names: ["fieldsOf", "withChoices"],
      }
    : { code: plain, names: ["fieldsOf"] };
}
