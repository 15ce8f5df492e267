import type { Fields } from "../core/fields.ts";
import type {
  ColumnDescription,
  ColumnDescriptions,
  IndexCondition,
  SchemaDescription,
} from "../model/schema-description.ts";
import { STRING_OR_COMMENT } from "./schema-text.ts";

// Prisma tells a generator that an index is partial, but not its condition. That is only in the
// schema's text, which Prisma has validated by then.

/** The `where` of one `@unique` or `@@unique`: an object's comparisons, or SQL. */
export interface StatedCondition {
  readonly key: string;
  readonly where: readonly ColumnComparison[] | string;
}

interface ColumnComparison {
  readonly name: string;
  readonly isNegated: boolean;
  /** The text of a literal, without its quotes. */
  readonly value: string | null;
}

const BLOCK_START = /^[ \t]*(?:model|view|type|enum|generator|datasource)[ \t]+([^\s{]+)[ \t]*\{/m;
const UNIQUE = /^[ \t]*(?:@|([^\s@]+)[ \t].*?)@unique\s*\(((?:[^()]|\([^()]*\))*)\)/gm;
const WHERE = /\bwhere\s*:\s*(?:raw\s*\(\s*"(\d+)"\s*\)|\{([^]*)\})/;
const ENTRY = /([^\s,:{}]+)\s*:\s*(\{\s*not\s*:\s*)?(?:"(\d+)"|([\w.-]+))/g;

/** For each model, the conditions that its unique indexes state. */
export function statedConditions(text: string): Map<string, StatedCondition[]> {
  // Each string gives way to its number, so that no bracket in one is taken for syntax.
  const strings: string[] = [];
  const bare = text.replace(STRING_OR_COMMENT, (found) =>
    found.startsWith('"') ? `"${strings.push(found) - 1}"` : "",
  );
  const stringAt = (at: string): string =>
    JSON.parse(strings[Number(at)]?.replaceAll("\t", "\\t") ?? '""');

  function conditionIn([, field, args = ""]: RegExpMatchArray): StatedCondition[] {
    const [whole, sql, entries = ""] = WHERE.exec(args) ?? [];
    if (!whole) return [];
    const others = args.replace(whole, "");
    const name = /\bname\s*:\s*"(\d+)"/.exec(others)?.[1];
    const fields = field ?? /\[([^]*)\]/.exec(others)?.[1]?.replace(/\([^)]*\)|\s/g, "") ?? "";
    const comparisons = Array.from(entries.matchAll(ENTRY), ([, name = "", not, quoted, word]) => ({
      name,
      isNegated: Boolean(not),
      value: quoted ? stringAt(quoted) : word === "null" ? null : (word ?? ""),
    }));
    const key = name ? stringAt(name) : fields.split(",").filter(Boolean).join("_");
    return [{ key, where: sql ? stringAt(sql) : comparisons }];
  }

  const [, ...pieces] = bare.split(BLOCK_START);
  const conditions = new Map<string, StatedCondition[]>();
  for (let at = 0; at < pieces.length; at += 2) {
    const [name = "", body = ""] = pieces.slice(at, at + 2);
    const stated = [...body.matchAll(UNIQUE)].flatMap(conditionIn);
    if (stated.length) conditions.set(name, stated);
  }
  return conditions;
}

/** What the indexes of one key cover together. */
export function describeCondition(
  stated: readonly StatedCondition[],
  columns: ColumnDescriptions,
  enums: SchemaDescription["enums"],
): IndexCondition {
  const storedName = (field: string) => (columns[field]?.dbName ?? field).toLowerCase();
  const fieldsStoredAs = (name: string) =>
    Object.keys(columns).filter((field) => storedName(field) === name.toLowerCase());

  function filterOf({ where }: StatedCondition): Fields | undefined {
    const isSql = typeof where === "string";
    const filters = (isSql ? comparisonsIn(where) : where).map((comparison) => {
      if (!comparison) return undefined;
      const [field = "", another] = isSql ? fieldsStoredAs(comparison.name) : [comparison.name];
      const column = another ? undefined : columns[field];
      const value = column && literalFor(column, comparison.value, enums);
      if (value === undefined) return undefined;
      // Prisma takes no null for a required column, and no row has one.
      if (value === null && !column?.nullable) return comparison.isNegated ? {} : undefined;
      return { [field]: comparison.isNegated ? { not: value } : value };
    });
    return filters.includes(undefined) ? undefined : { AND: filters };
  }

  const filters = stated.map(filterOf);
  const [first, second] = filters;
  if (first && !filters.includes(undefined)) return { filter: second ? { OR: filters } : first };
  const reads = stated.flatMap(({ where }) =>
    typeof where === "string"
      ? (where.replace(SQL_TEXT, "").match(/[\p{L}\w]+/gu) ?? []).flatMap(fieldsStoredAs)
      : where.map(({ name }) => name),
  );
  return { reads: [...new Set(reads)] };
}

const SQL_TEXT = /'(?:[^']|'')*'/g;
const SQL_COMPARISON =
  /^(not\s+)?["`[]?(\w+)["`\]]?(?:\s+is\s+(not\s+)?(null)|\s*(=|<>|!=)\s*(?:'((?:[^']|'')*)'|(-?[\d.]+|true|false)))?$/i;

/** Reads plain comparisons that are joined by AND, as `prisma db pull` writes them. Any other term is undefined. */
function comparisonsIn(sql: string): (ColumnComparison | undefined)[] {
  // Brackets change nothing among ANDs, unless they follow a NOT or a function's name, or hold an
  // AND and are then compared.
  const outsideText = sql.replace(SQL_TEXT, "''");
  if (/\w\s*\(/.test(outsideText.replace(/\band\b/gi, ",").replace(/\(not (?="?\w+"?\))/gi, "")))
    return [undefined];
  if (
    /\band\b/i.test(outsideText) &&
    /\)\s*(=|<>|!=|is\b|::)/i.test(outsideText.replace(/\("?\w+"?\)/g, ""))
  )
    return [undefined];
  const plain = sql.replace(
    /('(?:[^']|'')*')(?:::(?:"\w+"|text|bpchar|character varying))?|(\band\b)|::text\b|[()]/gi,
    (_, text?: string, and?: string) => text ?? (and ? "\0" : " "),
  );
  return plain.split("\0").map((term) => {
    const [, not, name, isNot, isNull, operator, text, word] =
      SQL_COMPARISON.exec(term.trim()) ?? [];
    if (!name || (not && (isNull ?? operator))) return undefined;
    if (isNull) return { name, isNegated: Boolean(isNot), value: null };
    if (!operator) return { name, isNegated: false, value: String(!not) };
    const value = text?.replaceAll("''", "'") ?? word?.toLowerCase() ?? "";
    return { name, isNegated: operator !== "=", value };
  });
}

const BOOLEANS = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

/** The value as Prisma's filters take it, or undefined if they might not compare it as the index does. */
function literalFor(
  column: ColumnDescription,
  text: string | null,
  enums: SchemaDescription["enums"],
): unknown {
  const { kind, list } = column;
  if (list || kind === "json") return undefined;
  if (text === null || kind === "string" || kind === "uuid") return text;
  if (kind === "boolean") return BOOLEANS.get(text);
  if (kind === "enum") {
    const members = Object.entries(enums[column.enum ?? ""]?.members ?? {});
    return (
      members.find(([, stored]) => stored === text) ?? members.find(([one]) => one === text)
    )?.[0];
  }
  if (kind === "decimal") return /^-?\d+(\.\d+)?$/.test(text) ? text : undefined;
  if (kind === "bigint") return /^-?\d+$/.test(text) ? text : undefined;
  return kind === "int" && /^-?\d{1,15}$/.test(text) ? Number(text) : undefined;
}
