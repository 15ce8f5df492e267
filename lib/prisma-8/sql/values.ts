import { ParamRef } from "@prisma/orm-postgres/relational-core/ast";
import { BigNumber } from "@prisma/orm-postgres/runtime";
import { describe } from "../../core/errors.ts";
import { accepts } from "../../core/part.ts";
import { asDate, isTemporal } from "../../model/other-values.ts";
import type { ColumnDescription } from "../../model/schema-description.ts";
import { columnOf, isTimeKind } from "../../model/schema.ts";
import { isWellTyped, toDatabase, type Column } from "../../store/table/column.ts";
import type { Table } from "../../store/table/table.ts";
import { storedColumnOf } from "../contract/tables.ts";
import { keyword, sql, textParameter, type Sql } from "./sql.ts";

// The engine holds a time as a Date and a decimal as text. A column's codec may take something else.

/** The data has a value of the wrong type, or lacks a required one. Nothing was sent. */
export class MalformedData extends TypeError {
  readonly field: string;

  constructor({ name }: Table, field: string, problem: string) {
    super(`${name}: "${field}" ${problem}.`);
    this.field = field;
  }
}

/** A value as its column's codec takes it. */
export function forCodec(table: Table, field: string, value: unknown): unknown {
  const { kind, list } = columnOf(table, field);
  if (value === null || kind === "json") return value;
  if (list && Array.isArray(value)) return value.map((one) => itemForCodec(table, field, one));
  if (list) throw malformed(table, field, value, "a list");
  return itemForCodec(table, field, value);
}

function itemForCodec(table: Table, field: string, given: unknown): unknown {
  const { part, description } = table.column(field);
  const value = isTimeKind(part.kind) && !description.readAs ? asDate(given) : given;
  const isFloat = part.kind === "float" && typeof value === "number";
  if (value === null) return null;
  if (!isFloat && !accepts(part, value) && !isWellTyped(part, value))
    throw malformed(table, field, value, part.expected);
  if (typeof value === "string" && value.includes("\0"))
    throw malformed(table, field, value, "text without a NUL");
  if (isTimeKind(part.kind)) return timeForCodec(description, value);
  if (part.kind === "objectId") return toDatabase(table.column(field), value);
  if (part.kind !== "decimal") return value;
  const digits = String(part.toText(value));
  return description.readAs ? digits : new BigNumber(digits);
}

function timeForCodec(description: ColumnDescription, value: unknown): unknown {
  const { readAs } = description;
  if (!readAs || (isTemporal(value) && readAs !== "string")) return value;
  const text = value instanceof Date ? textOfTime(description, value) : String(value);
  if (readAs === "string") return text;
  // Prisma needs the same global for such a column.
  const { from }: { from: (text: string) => unknown } = Reflect.get(globalThis, "Temporal")[readAs];
  return from(readAs === "Instant" ? text : text.replace(/Z$/, ""));
}

function malformed(table: Table, field: string, value: unknown, expected: string) {
  return new MalformedData(table, field, `is ${describe(value)}. Pass ${expected}`);
}

function textOfTime({ kind }: ColumnDescription, time: Date, microseconds = ""): string {
  const [day = "", clock = ""] = time.toISOString().slice(0, -1).split("T");
  if (kind === "date") return day;
  return kind === "time" ? clock + microseconds : `${day}T${clock}${microseconds}Z`;
}

/** A value that is to be stored, or one that was read, as a parameter of its column's type. */
export function parameterFor(table: Table, field: string, value: unknown): Sql {
  return ParamRef.of(value, { codec: codecOfField(table, field) });
}

export function codecOfField(table: Table, field: string) {
  const { codecId, typeParams, many } = storedColumnOf(table, field);
  return { codecId, ...(typeParams && { typeParams }), ...(many && { many: true }) };
}

/** Such a value is bound as text, which is the same whatever its column's codec takes. */
const isBoundAsText = ({ part, description }: Column) =>
  isTimeKind(part.kind) || description.native === "Decimal";

const textOfKeyValue = ({ description }: Column, value: unknown, microseconds?: string) =>
  value instanceof Date ? textOfTime(description, value, microseconds) : String(value);

/** A value from `toDatabase`, to compare its column with. */
export function operand(table: Table, column: Column, value: unknown): Sql {
  return isBoundAsText(column)
    ? textParameter(textOfKeyValue(column, value))
    : parameterFor(table, column.field, value);
}

/** The greatest stored value that is read as this one. For a fine time, that is its millisecond's last. */
export function upperOperand(table: Table, column: Column, value: unknown): Sql {
  return column.description.fine
    ? textParameter(textOfKeyValue(column, value, "999"))
    : operand(table, column, value);
}

/** Values from `toDatabase`, as one array. An enum's has no type. */
export function arrayOperand(table: Table, column: Column, values: readonly unknown[]): Sql {
  const codec = { ...codecOfField(table, column.field), many: true };
  if (!isBoundAsText(column)) return ParamRef.of(values, { codec });
  const array = `{${values.map((value) => textOfKeyValue(column, value)).join()}}`;
  return sql`${textParameter(array)}::${typeOfField(table, column.field)}[]`;
}

/** Only for a time or a decimal, whose types have the same names in a contract and in SQL. */
function typeOfField(table: Table, field: string): Sql {
  return keyword(storedColumnOf(table, field).dataType.replace("pg/", ""));
}

/** A stored value as a Date holds it. */
export function asRead(table: Table, field: string, value: Sql): Sql {
  if (!columnOf(table, field).fine) return value;
  return sql`date_trunc('milliseconds', ${value})::${typeOfField(table, field)}`;
}
