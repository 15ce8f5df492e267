import { describe } from "../../core/errors.ts";
import { own } from "../../core/fields.ts";
import { fromHex } from "../../core/kinds/hex.ts";
import * as kinds from "../../core/kinds/index.ts";
import { canonicalValue, spelled, type Part, type SpelledPart } from "../../core/part.ts";
import { labelledEnum, paddedText, takingTimes } from "../../model/other-values.ts";
import type { ColumnDescription, SchemaDescription } from "../../model/schema-description.ts";
import { enumFor, isTimeKind } from "../../model/schema.ts";
import type { Database } from "../database.ts";
import { IncomparableKeyError } from "./errors.ts";

/** A column that is looked up by, and the part that says which values it takes. */
export interface Column {
  readonly field: string;
  readonly part: SpelledPart;
  readonly description: ColumnDescription;
}

export function columnFor(schema: SchemaDescription, model: string, field: string): Column {
  const description = own(schema.models[model]?.columns ?? {}, field);
  const part = description && partFor(description, schema);
  if (!description || !part) {
    throw new TypeError(`${model}: "${field}" is not a column that can be looked up by.`);
  }
  const taking = description.readAs && isTimeKind(part.kind) ? takingTimes(part) : part;
  const spelling = spelled(description.nullable ? taking.nullable() : taking);
  return { field, description, part: spelling };
}

function partFor(column: ColumnDescription, schema: SchemaDescription): Part | undefined {
  const { kind, range } = column;
  switch (kind) {
    case "int":
      return kinds.int(range && { min: Number(range[0]), max: Number(range[1]) });
    case "bigint":
      return kinds.bigint(range && { min: BigInt(range[0]), max: BigInt(range[1]) });
    case "enum": {
      const { members } = enumFor(schema, column);
      return column.readAs ? labelledEnum(members) : kinds.enum(Object.keys(members));
    }
    case "objectId":
      return kinds.objectId({ padTo: column.length ?? 12 });
    case "string":
      return column.readAs ? paddedText(column.length ?? 1) : kinds.string();
    case "json":
      return undefined;
    default:
      return kinds[kind]();
  }
}

/** Whether one of the columns holds times so fine that Prisma may read two of them as one. */
export function hasFineTime(columns: readonly Column[]): boolean {
  return columns.some(({ description }) => description.fine);
}

/** Whether a value that the part refused has the right type, and so is just not in the table. */
export function isWellTyped({ kind }: Part, value: unknown): boolean {
  if (kind === "int") return Number.isInteger(value);
  if (kind === "bigint") return typeof value === "bigint";
  return typeof value === "string" && ["string", "enum", "uuid", "objectId"].includes(kind);
}

/** The value as a Store takes it for this column, or undefined if the column can't hold it. */
export function toDatabase({ part, description }: Column, input: unknown): unknown {
  const value = canonicalValue(part, input);
  if (value == null || !fitsNativeType(description, value))
    return value === null ? null : undefined;
  const isText = typeof value === "string";
  if (isText && part.kind === "date") return new Date(value);
  const bytes = isText && description.binary ? fromHex(value) : value;
  if (!(bytes instanceof Uint8Array) || description.native !== "Binary") return bytes;
  const padded = new Uint8Array(Math.max(description.length ?? 0, bytes.length));
  padded.set(bytes);
  return padded;
}

/**
 * Refuses a key part that Prisma can't compare with what is stored, where "not found" might be untrue.
 * Anyone can type a param, so one is refused only for its column's type, and never for its value.
 */
export function refuseIncomparable(
  { name, database }: { name: string; database: Database },
  { field, description: { kind, native } }: Column,
  value: unknown,
  isFromParam: boolean,
): void {
  function refuse(why: string, type: string): never {
    throw new IncomparableKeyError(
      `${name}: can't look up ${describe(value)} in "${field}", since ${why}. Make the column ${type}, or use another key.`,
    );
  }
  if (value === null) return;
  if (native === "Timetz") refuse("it holds a time zone, which a Date drops", "@db.Time(3)");
  if (kind === "float" && native === "Float" && database.roundsShortFloats)
    refuse("a 4-byte float is rounded when it is read", "@db.Double");
  if (
    kind === "float" &&
    !isFromParam &&
    Number.isFinite(value) &&
    isRoundedByPrisma(Number(value))
  )
    refuse("Prisma rounds a float this large to 16 digits", "a Decimal");
}

/** Rules out the values that a database would refuse with an error, or round to another row's. */
function fitsNativeType({ kind, native, scale }: ColumnDescription, value: unknown): boolean {
  if (kind === "float") return fitsFloat(Number(value), native);
  // MySQL reads the year 24 as 2024.
  if (native === "Year") return value === 0 || Number(value) > 1900;
  if (value instanceof Date) return +value % 10 ** Math.max(3 - (scale ?? 3), 0) === 0;
  if (typeof value !== "string") return true;
  const places = kind === "decimal" ? (value.split(".")[1]?.length ?? 0) : 0;
  if (places > (native === "Money" ? (scale ?? 2) : (scale ?? places))) return false;
  if (native === "Money") return Math.abs(Number(value)) < 9e16;
  // SQLite compares a decimal as a float, and its driver refuses an infinite one.
  if (kind === "decimal") return native !== undefined || Number.isFinite(Number(value));
  if (native === "Bit" || native === "VarBit") return /^[01]*$/.test(value);
  if (native === "Inet") return isInetAddress(value);
  // PostgreSQL refuses a NUL, MariaDB ignores it and would find another row, and libSQL cuts at it.
  return !value.includes("\0");
}

/** Prisma rounds a float this large to 16 digits, which would find another row or overflow. */
function isRoundedByPrisma(value: number): boolean {
  return Math.abs(value) >= 2 ** 63 && Number(value.toPrecision(16)) !== value;
}

function fitsFloat(value: number, native: string | undefined): boolean {
  if (isRoundedByPrisma(value)) return false;
  const single = Math.fround(value);
  return native !== "Real" || (Number.isFinite(single) && (single !== 0 || value === 0));
}

function isInetAddress(text: string): boolean {
  const [, address = "", prefix = "0"] = /^([\da-f.:]+)(?:\/(0|[1-9]\d*))?$/i.exec(text) ?? [];
  if (address.includes(":")) return Number(prefix) <= 128 && URL.canParse(`http://[${address}]`);
  const octets = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/.exec(address)?.slice(1);
  return Number(prefix) <= 32 && Boolean(octets?.every((octet) => Number(octet) < 256));
}
