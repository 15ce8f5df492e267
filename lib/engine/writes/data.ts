import { mapValues, own, type Fields } from "../../core/fields.ts";
import { WriteError, type WriteProblem } from "../../finder/write-error.ts";
import { columnOf } from "../../model/schema.ts";
import { withUpdateRules } from "../../store/table/cleaned-data.ts";
import { isWellTyped, toDatabase } from "../../store/table/column.ts";
import { isOperator } from "../../store/table/operators.ts";
import type { Table } from "../../store/table/table.ts";
import { namingFieldsOf } from "../../store/table/unique-keys.ts";

const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/;

/**
 * `data` is what is sent, and `values` what its columns get once the attribute rules have run. In
 * both, a column has a plain value or one operator. `judged` are the columns that the rule reads.
 */
export function readData(table: Table, given: Fields, judged: readonly string[]) {
  const stated = plainData(table, { ...given, $identity: undefined });
  // The client would set such a time by itself, and so behind the back of the rule.
  const stamped = Object.keys(stated).length
    ? judged.filter((one) => table.columns[one]?.isUpdatedAt)
    : [];
  const data = { ...Object.fromEntries(stamped.map((field) => [field, new Date()])), ...stated };
  return { data, values: valuesFrom(table, withUpdateRules(table, data)) };
}

/** What the columns get from data that the attribute rules have cleaned. */
export function valuesFrom(table: Table, cleaned: Fields): Fields {
  const values = mapValues(plainData(table, cleaned), (value, field) =>
    inOneForm(table, field, value),
  );
  refuseUnfit(table, values);
  return values;
}

/** A number or a time may be given in several forms, of which only one can be compared. */
export function inOneForm(table: Table, field: string, value: unknown): unknown {
  const { kind, list, fine } = columnOf(table, field);
  if (fine || kind === "json") return value;
  if (list && Array.isArray(value)) return value.map((one) => inOneForm(table, field, one));
  if (typeof value === "number") {
    if (kind === "bigint" && Number.isSafeInteger(value)) return BigInt(value);
    return kind === "decimal" && Number.isFinite(value) ? String(value) : value;
  }
  if (typeof value !== "string" || (kind !== "date" && kind !== "datetime")) return value;
  if (isInstant(value)) return new Date(value);
  return toDatabase(table.column(field), value) ?? value;
}

/** A Date would take the 30th of February for a day in March. */
function isInstant(text: string): boolean {
  if (!INSTANT.test(text) || Number.isNaN(Date.parse(text))) return false;
  return new Date(text.slice(0, 10)).getUTCDate() === Number(text.slice(8, 10));
}

export function plainData(table: Table, given: Fields): Fields {
  const entries = Object.entries(given).flatMap(([field, value]) => {
    if (value === undefined) return [];
    if (own(table.attributes?.rules.virtual ?? {}, field)) return [[field, value]];
    if (!own(table.columns, field)) throw notAColumn(table, field);
    const { refersToLeftOut: closed } = columnOf(table, field);
    if (closed && value !== null)
      throw new TypeError(
        `${table.name}: "${field}" can't be set, since ${closed} is left out and so has no rule. Make this write with Prisma.`,
      );
    const plain = isOperator(table, field, value) ? oneOperation(table, field, value) : value;
    return plain === undefined ? [] : [[field, plain]];
  });
  return Object.fromEntries(entries);
}

function notAColumn(table: Table, field: string): TypeError {
  const problem = own(table.relations, field)
    ? "is a relation. Set its foreign key, or make the nested write with Prisma"
    : "is not one of its columns";
  return new TypeError(`${table.name}: "${field}" in the data ${problem}.`);
}

/** The value that it sets, or its one other operator. Undefined if it says nothing. */
function oneOperation(table: Table, field: string, operators: Fields): unknown {
  const [first, second] = Object.entries(operators).filter(([, value]) => value !== undefined);
  if (!first) return undefined;
  const [operator, value] = first;
  if (second)
    throw new TypeError(
      `${table.name}: "${field}" has both ${operator} and ${second[0]}. Pass one of them.`,
    );
  if (operator === "set" && !isOperator(table, field, value)) return value;
  if (!namingFieldsOf(table).includes(field)) return { [operator]: value };
  throw new TypeError(
    `${table.name}: "${field}" is in a key, so it takes a value and no operator.`,
  );
}

/** Some databases cut or round such a value without a word, and others don't say which it was. */
function refuseUnfit(table: Table, values: Fields): void {
  const problems = Object.keys(values).map((field) => problemWith(table, field, values[field]));
  const code = problems.find(Boolean);
  const fields = Object.keys(values).filter((_, at) => problems[at] === code);
  if (code) throw new WriteError(table.name, "invalid", fields, { code });
}

function problemWith(table: Table, field: string, value: unknown): WriteProblem | undefined {
  const { kind, list, nullable, length = Infinity } = columnOf(table, field);
  if (kind === "json" || list || isOperator(table, field, value)) return undefined;
  if (value === null) return nullable ? undefined : "invalid";
  const column = table.column(field);
  // The row is found by its keys afterwards, so those must be stored exactly as they are given.
  const isInKey = namingFieldsOf(table).includes(field);
  // In any other text, half an emoji is stored as a replacement character.
  const stored = typeof value === "string" && !isInKey ? value.replace(/\p{Cs}/gu, "?") : value;
  if (toDatabase(column, stored) === undefined && (isInKey || isWellTyped(column.part, value)))
    return kind === "int" || kind === "bigint" ? "out-of-range" : "invalid";
  return kind === "string" && isLongerThan(value, length) ? "too-long" : undefined;
}

/** A database counts code points, each of which is one or two of JavaScript's units. */
function isLongerThan(text: unknown, length: number): boolean {
  if (typeof text !== "string" || text.length <= length) return false;
  return text.length > 2 * length || Array.from(text).length > length;
}
