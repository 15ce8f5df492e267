import type { ColumnDescription } from "../core/schema-description.ts";
import type { Field } from "./dmmf.ts";

type Range = readonly [string, string];

const signed = (bits: bigint): Range => [`${-(2n ** (bits - 1n))}`, `${2n ** (bits - 1n) - 1n}`];
const unsigned = (bits: bigint): Range => ["0", `${2n ** bits - 1n}`];

const NATIVE_RANGES: Readonly<Record<string, Range>> = {
  TinyInt: signed(8n),
  SmallInt: signed(16n),
  Int2: signed(16n),
  MediumInt: signed(24n),
  UnsignedTinyInt: unsigned(8n),
  UnsignedSmallInt: unsigned(16n),
  UnsignedMediumInt: unsigned(24n),
  UnsignedInt: unsigned(32n),
  // Prisma carries every bigint as a signed 64-bit number.
  UnsignedBigInt: unsigned(63n),
  Oid: unsigned(32n),
  Year: ["0", "2155"],
  Bit: unsigned(1n),
};

const KINDS: Readonly<Record<string, ColumnDescription["kind"]>> = {
  String: "string",
  Int: "int",
  BigInt: "bigint",
  Boolean: "boolean",
  DateTime: "datetime",
  Decimal: "decimal",
  Float: "float",
  Bytes: "bytes",
};

const NATIVE_KINDS: Readonly<Record<string, ColumnDescription["kind"]>> = {
  Uuid: "uuid",
  UniqueIdentifier: "uuid",
  Date: "date",
  Time: "time",
  Timetz: "time",
};

export function describeColumn(model: string, field: Field, provider: string): ColumnDescription {
  const [native = "", [size] = []] = field.nativeType ?? [];
  const kind = kindOf(model, field, native);
  const length = /Char|Binary|^String$|Bit/.test(native) ? Number(size) : NaN;
  return {
    kind,
    ...(!field.isRequired && { nullable: true }),
    ...(field.isList && { list: true }),
    ...(native && { native }),
    ...(length > 0 && { length }),
    ...((kind === "int" || kind === "bigint") && rangeOf(kind, native, provider)),
    ...(kind === "enum" && { enum: field.type }),
    ...(kind === "objectId" && field.type === "Bytes" && { binary: true }),
  };
}

function kindOf(model: string, field: Field, native: string): ColumnDescription["kind"] {
  if (/(^|\s)@objectId\b/i.test(field.documentation ?? "")) {
    if (field.type === "String" || field.type === "Bytes") return "objectId";
    throw new Error(
      `${model}.${field.name}: @objectId marks a String or Bytes field, and this is ${field.type}.`,
    );
  }
  return field.kind === "enum" ? "enum" : (NATIVE_KINDS[native] ?? KINDS[field.type] ?? "json");
}

function rangeOf(kind: "int" | "bigint", native: string, provider: string): { range?: Range } {
  if (provider === "sqlserver" && native === "TinyInt") return { range: unsigned(8n) };
  // SQLite has one integer type, so an Int holds whatever a JavaScript number can.
  if (provider === "sqlite" && kind === "int") return {};
  return { range: NATIVE_RANGES[native] ?? signed(kind === "int" ? 32n : 64n) };
}
