import { describe, present } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { untyped, type UntypedIdentity } from "../core/identity.ts";
import { canonicalValue, spelled, type SpelledPart } from "../core/part.ts";
import type { Storage } from "../model/facts.ts";
import type { Order } from "../model/order-by.ts";
import { asDate, takingTimes } from "../model/other-values.ts";
import { isTimeKind } from "../model/schema.ts";
import { KINDS_FOR, type Bucket } from "./buckets.ts";
import { calendar } from "./calendar.ts";
import { zoneFor } from "./zone.ts";

export const AGGREGATES = ["sum", "avg", "min", "max"] as const;

export type Aggregate = (typeof AGGREGATES)[number];

export type DefinitionOptions = { readonly [A in Aggregate]?: readonly string[] } & {
  readonly timeZone?: string;
  readonly maxBuckets?: number;
};

export interface GroupedColumn {
  readonly field: string;
  readonly part: SpelledPart;
}

/** A grouping, checked once. */
export interface GroupDefinition {
  readonly group: UntypedIdentity;
  readonly options: DefinitionOptions;
  /** The parts that are plain columns, and those columns. */
  readonly parts: readonly string[];
  readonly columns: readonly GroupedColumn[];
  readonly bucket:
    | (Bucket & {
        readonly part: string;
        readonly hasZone: boolean;
        readonly isReadAsDate: boolean;
      })
    | undefined;
  /** Newest first where there is a bucket. */
  readonly defaultOrder: Order;
}

/** `storage` tells which columns hold a day, and so have no zone, and which times are not read as Dates. */
export function defineGrouping(
  identity: AnyIdentity,
  sources: Readonly<Record<string, string | Bucket | undefined>>,
  options: DefinitionOptions,
  storage: Storage = {},
): GroupDefinition {
  const group = untyped(identity);
  const refuse = (problem: string) => new TypeError(`${group.name}: ${problem}`);
  const parts: string[] = [];
  const columns: GroupedColumn[] = [];
  let bucket: GroupDefinition["bucket"];

  for (const name of new Set([...group.fields, ...Object.keys(sources)])) {
    const [source, part] = [sources[name], group.parts[name]];
    if (!source || !part) throw refuse(`"${name}" needs both a part and a column to group by.`);
    if (name === "count" || AGGREGATES.some((one) => one === name && options[one])) {
      throw refuse(`a group has its own "${name}". Rename the part.`);
    }
    if (typeof source === "string") {
      parts.push(name);
      const isOtherTime = storage[source]?.readAs && isTimeKind(part.kind);
      columns.push({ field: source, part: spelled(isOtherTime ? takingTimes(part) : part) });
      continue;
    }
    if (bucket) throw refuse("a grouping can have one bucket of time.");
    const kinds = KINDS_FOR[source.unit];
    if (!kinds.includes(part.kind)) {
      throw refuse(
        `"${name}" is a ${source.months ? "quarter" : source.unit}, so make it part.${kinds.join("() or part.")}().`,
      );
    }
    const { kind, readAs } = storage[source.column] ?? {};
    if (source.dayStart && kind === "date")
      throw refuse(
        `"${source.column}" holds a day with no time, so that day can't start at another hour.`,
      );
    bucket = { ...source, part: name, hasZone: kind !== "date", isReadAsDate: !readAs };
  }
  const defaultOrder = bucket ? "desc" : "asc";
  return { group, options, parts, columns, bucket, defaultOrder };
}

/** A period, or null for the rows with no date. A grouping with no bucket has just null. */
export type Period = number | null;

/** A grouping's bucket in one time zone. With no bucket, every row is in the period null. */
export function periodsFor(
  { bucket, group, options }: GroupDefinition,
  timeZone: string | undefined,
) {
  const zone = zoneFor(timeZone ?? options.timeZone ?? "UTC", bucket?.dayStart);
  const dated = bucket && {
    ...bucket,
    ...calendar(
      bucket,
      present(group.parts[bucket.part]).kind,
      bucket.hasZone ? zone : zoneFor("UTC"),
    ),
  };
  return {
    dated,
    /** Undefined if the key's value starts no period. */
    ofKey: (key: Fields): Period | undefined =>
      dated && key[dated.part] !== null ? dated.periodFor(key[dated.part]) : null,
    ofRow(row: Fields): Period {
      const instant = dated && (dated.isReadAsDate ? row[dated.column] : asDate(row[dated.column]));
      if (dated && instant instanceof Date && !Number.isNaN(instant.getTime()))
        return dated.periodOf(instant);
      if (!dated || instant === null) return null;
      throw new TypeError(
        `${group.name}: "${dated.column}" is ${describe(instant)}. Pass a Date${instant === undefined ? "; check your `select`" : ""}.`,
      );
    },
    filter: (period: Period): Fields =>
      dated ? { [dated.column]: period === null ? null : dated.bounds(period) } : {},
    value: (period: Period) => (dated && period !== null ? dated.valueOf(period) : null),
  };
}

export type Periods = ReturnType<typeof periodsFor>;

/** The tagged key of the group that has these column values, in this period. */
export function groupKey(
  { group, parts, columns }: GroupDefinition,
  periods: Periods,
  period: Period,
  values: Fields,
): Fields {
  const key: Fields = { $identity: group.name };
  for (const name of group.fields) {
    const column = columns[parts.indexOf(name)];
    key[name] = column
      ? (canonicalValue(column.part, values[column.field]) ?? values[column.field])
      : periods.value(period);
  }
  // Names the part if it can't hold what the column has, such as a null.
  group.toParam(key);
  return key;
}
