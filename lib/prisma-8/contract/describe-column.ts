import { own } from "../../core/fields.ts";
import type { ColumnDescription } from "../../model/schema-description.ts";
import type { ClientDefault, StoredColumn } from "./contract-json.ts";

type TypeFactsOfColumn = Pick<ColumnDescription, "kind" | "native" | "range">;

const wholeOf = (kind: "int" | "bigint", bits: bigint): TypeFactsOfColumn => ({
  kind,
  range: [`${-(2n ** (bits - 1n))}`, `${2n ** (bits - 1n) - 1n}`],
});

/** PostgreSQL's types as Prisma 7's generator describes them. Any other can't be in a key, as Json can't. */
const DATA_TYPES: Readonly<Record<string, TypeFactsOfColumn>> = {
  text: { kind: "string" },
  citext: { kind: "string", native: "Citext" },
  varchar: { kind: "string", native: "VarChar" },
  char: { kind: "string", native: "Char" },
  inet: { kind: "string", native: "Inet" },
  bit: { kind: "string", native: "Bit" },
  varbit: { kind: "string", native: "VarBit" },
  uuid: { kind: "uuid" },
  bool: { kind: "boolean" },
  int2: /* @__PURE__ */ wholeOf("int", 16n),
  int4: /* @__PURE__ */ wholeOf("int", 32n),
  int8: /* @__PURE__ */ wholeOf("bigint", 64n),
  oid: { kind: "int", range: ["0", "4294967295"] },
  float4: { kind: "float", native: "Real" },
  float8: { kind: "float" },
  numeric: { kind: "decimal", native: "Decimal" },
  money: { kind: "decimal", native: "Money" },
  bytea: { kind: "bytes" },
  date: { kind: "date" },
  time: { kind: "time" },
  timestamp: { kind: "datetime" },
  timestamptz: { kind: "datetime", native: "Timestamptz" },
};

/** The codecs that give another kind of value than their column's type has. */
const OTHER_KINDS: Readonly<Record<string, TypeFactsOfColumn>> = {
  "pg/int8number@1": { kind: "int" },
  "pg/unboundedint@1": { kind: "bigint" },
};

const READ_AS: Readonly<Record<string, ColumnDescription["readAs"]>> = {
  "pg/date-string@1": "string",
  "pg/time-string@1": "string",
  "pg/timestamp-string@1": "string",
  "pg/timestamptz-string@1": "string",
  "pg/numeric@1": "string",
  "pg/money@1": "string",
  "pg/date-temporal@1": "PlainDate",
  "pg/time-temporal@1": "PlainTime",
  "pg/timestamp-temporal@1": "PlainDateTime",
  "pg/timestamp-instant@1": "Instant",
  "pg/timestamptz-temporal@1": "Instant",
};

export function describeStoredColumn(
  column: StoredColumn,
  filled: ClientDefault | undefined,
  isObjectId: boolean,
): ColumnDescription {
  const { codecId, typeParams: { length, precision, scale } = {} } = column;
  const type = typeOfColumn(column, isObjectId);
  const hasClock = type.kind === "time" || type.kind === "datetime";
  const digits = hasClock ? precision : precision && (scale ?? 0);
  const isTrimmed = type.kind === "string" && type.native === "Char";
  const readAs = type.kind === "enum" ? "label" : isTrimmed ? "trimmed" : own(READ_AS, codecId);
  const given = defaultOfColumn(column, type, filled);
  return {
    ...type,
    ...(column.nullable && { nullable: true }),
    ...(Boolean(column.many) && { list: true }),
    ...(Boolean(filled?.onUpdate) && type.kind === "datetime" && { isUpdatedAt: true }),
    ...(given && { default: given }),
    ...(length !== undefined && { length }),
    ...(digits !== undefined && { scale: digits }),
    ...(hasClock && (precision ?? 6) > 3 && { fine: true }),
    ...(readAs && { readAs }),
  };
}

function typeOfColumn(
  { codecId, dataType, valueSet }: StoredColumn,
  isObjectId: boolean,
): ColumnDescription {
  const name = dataType.slice(dataType.indexOf("/") + 1);
  const type = own(OTHER_KINDS, codecId) ?? own(DATA_TYPES, name) ?? { kind: "json" };
  if (valueSet && (name === "enum" || type.kind === "string"))
    return { kind: "enum", enum: valueSet.entityName };
  if (!isObjectId) return type;
  return { ...type, kind: "objectId", ...(type.kind === "bytes" && { binary: true }) };
}

/** The contract spells the literals of other kinds as text, or rounds them. */
function defaultOfColumn(
  { default: stated, many }: StoredColumn,
  { kind }: ColumnDescription,
  filled: ClientDefault | undefined,
): ColumnDescription["default"] {
  if (filled?.onCreate) return true;
  if (!stated) return undefined;
  const { value } = stated;
  const isExact = !many && ["string", "int", "boolean", "enum", "uuid"].includes(kind);
  const isLiteral =
    typeof value === "string" || typeof value === "number" || typeof value === "boolean";
  return isExact && isLiteral && stated.kind === "literal" ? { value } : true;
}
