import type { ColumnDescription } from "../model/schema-description.ts";
import { marksObjectId } from "./annotation.ts";
import type { DmmfField } from "./dmmf.ts";

type Kind = ColumnDescription["kind"];
type IntegerRange = readonly [string, string];

const signed = (bits: bigint): IntegerRange => [
  `${-(2n ** (bits - 1n))}`,
  `${2n ** (bits - 1n) - 1n}`,
];
const unsigned = (bits: bigint): IntegerRange => ["0", `${2n ** bits - 1n}`];

const NATIVE_RANGES: Readonly<Record<string, IntegerRange>> = {
  TinyInt: signed(8n),
  SmallInt: signed(16n),
  Int2: signed(16n),
  Int: signed(32n),
  MediumInt: signed(24n),
  UnsignedTinyInt: unsigned(8n),
  UnsignedSmallInt: unsigned(16n),
  UnsignedMediumInt: unsigned(24n),
  UnsignedInt: unsigned(32n),
  UnsignedBigInt: unsigned(64n),
  Oid: unsigned(32n),
  Year: ["0", "2155"],
  Bit: unsigned(1n),
};

const KINDS: Readonly<Record<string, Kind>> = {
  String: "string",
  Int: "int",
  BigInt: "bigint",
  Boolean: "boolean",
  DateTime: "datetime",
  Decimal: "decimal",
  Float: "float",
  Bytes: "bytes",
};

const NATIVE_KINDS: Readonly<Record<string, Kind>> = {
  Uuid: "uuid",
  UniqueIdentifier: "uuid",
  Date: "date",
  Time: "time",
  Timetz: "time",
  ObjectId: "objectId",
};

export function describeColumn(
  model: string,
  field: DmmfField,
  provider: string,
): ColumnDescription {
  const [native = "", sizes = []] = field.nativeType ?? [];
  const kind = kindOf(model, field, native, provider);
  const length = /Char|Binary|^String$|Bit/.test(native) ? Number(sizes[0]) : NaN;
  const scale = native ? scaleOf(kind, sizes, provider) : NaN;
  // Prisma's own default is 3 digits, except on SQL Server. A bare attribute gets the database's.
  const digits = scale >= 0 ? scale : native || provider === "sqlserver" ? 6 : 3;
  const isFine = (kind === "datetime" || kind === "time") && digits > 3 && provider !== "mongodb";
  return {
    kind,
    ...(field.dbName && { dbName: field.dbName }),
    ...(!field.isRequired && { nullable: true }),
    ...(!field.isRequired && provider === "mongodb" && { mayBeUnset: true }),
    ...(field.isList && { list: true }),
    ...(field.isUpdatedAt && { isUpdatedAt: true }),
    ...(field.default !== undefined && { default: defaultOf(kind, field.default) }),
    ...(native && { native }),
    ...(length > 0 && { length }),
    ...(scale >= 0 && { scale }),
    ...(isFine && { fine: true }),
    ...((kind === "int" || kind === "bigint") && rangeOf(kind, native, provider)),
    ...(kind === "enum" && { enum: field.type }),
    ...(kind === "objectId" && field.type === "Bytes" && { binary: true }),
  };
}

/** The data model spells the literals of other kinds as text, or rounds them. */
function defaultOf(kind: Kind, value: NonNullable<DmmfField["default"]>) {
  const isExact = ["string", "int", "boolean", "enum", "uuid"].includes(kind);
  return isExact && typeof value !== "object" ? { value } : (true as const);
}

function kindOf(model: string, field: DmmfField, native: string, provider: string): Kind {
  if (marksObjectId(field.documentation)) {
    if (field.type === "String" || field.type === "Bytes") return "objectId";
    throw new Error(
      `${model}.${field.name}: @objectId marks a String or Bytes field, and this is ${field.type}.`,
    );
  }
  // What MongoDB calls a Date is an instant.
  if (provider === "mongodb" && native === "Date") return "datetime";
  return field.kind === "enum" ? "enum" : (NATIVE_KINDS[native] ?? KINDS[field.type] ?? "json");
}

/** NaN where the native type doesn't say. MySQL keeps whole seconds unless it is told otherwise. */
function scaleOf(kind: Kind, [first, second]: readonly string[], provider: string): number {
  if (kind === "decimal") return Number(second);
  const isTime = kind === "datetime" || kind === "time";
  return isTime ? Number(first ?? (provider === "mysql" ? 0 : NaN)) : NaN;
}

function rangeOf(
  kind: "int" | "bigint",
  native: string,
  provider: string,
): { range?: IntegerRange } {
  if (provider === "sqlserver" && native === "TinyInt") return { range: unsigned(8n) };
  // These store an Int in 64 bits, so it holds whatever a JavaScript number can.
  const isWide = provider === "sqlite" || (provider === "mongodb" && native !== "Int");
  if (isWide && kind === "int") return {};
  return { range: NATIVE_RANGES[native] ?? signed(kind === "int" ? 32n : 64n) };
}
