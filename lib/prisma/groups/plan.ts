import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { untyped, type UntypedIdentity } from "../../core/identity.ts";
import { canonicalValue, spelled } from "../../core/part.ts";
import type { Column } from "../model/column.ts";
import type { Order } from "../paging/keyset.ts";
import { calendar, KINDS_FOR, type Bucket, type Calendar } from "./buckets.ts";
import type { Model } from "./grouping-types.ts";
import { zoneFor } from "./zone.ts";

export const AGGREGATES = ["sum", "min", "max"] as const;

export type PlanOptions = { readonly [A in (typeof AGGREGATES)[number]]?: readonly string[] } & {
  readonly timeZone?: string;
};

/** A grouping, checked once. */
export interface Plan {
  readonly model: string;
  readonly group: UntypedIdentity;
  readonly options: PlanOptions;
  /** The parts that are plain columns, and those columns as far as the parts describe them. */
  readonly parts: readonly string[];
  readonly columns: readonly Column[];
  readonly bucket: (Bucket & { readonly part: string; readonly hasZone: boolean }) | undefined;
  /** Newest first where there is a bucket. */
  readonly defaultOrder: Order;
}

export function planGrouping(
  model: Model,
  identity: AnyIdentity,
  sources: Readonly<Record<string, string | Bucket | undefined>>,
  options: PlanOptions,
): Plan {
  const group = untyped(identity);
  const refuse = (problem: string) => new TypeError(`${group.name}: ${problem}`);
  const parts: string[] = [];
  const columns: Column[] = [];
  let bucket: Plan["bucket"];

  for (const name of new Set([...group.fields, ...Object.keys(sources)])) {
    const [source, part] = [sources[name], group.parts[name]];
    if (!source || !part) throw refuse(`"${name}" needs both a part and a column to group by.`);
    if (name === "count" || AGGREGATES.some((one) => one === name && options[one])) {
      throw refuse(`a group has its own "${name}". Rename the part.`);
    }
    if (typeof source === "string") {
      const description = model["~storage"][source] ?? { kind: part.kind };
      parts.push(name);
      columns.push({ field: source, part: spelled(part), description, isListable: false });
      continue;
    }
    if (bucket) throw refuse("a grouping can have one bucket of time.");
    const kinds = KINDS_FOR[source.unit];
    if (!kinds.includes(part.kind)) {
      throw refuse(
        `"${name}" is a ${source.unit}, so make it part.${kinds.join("() or part.")}().`,
      );
    }
    bucket = { ...source, part: name, hasZone: model["~storage"][source.column]?.kind !== "date" };
  }
  const defaultOrder = bucket ? "desc" : "asc";
  return { model: model.name, group, options, parts, columns, bucket, defaultOrder };
}

export function calendarFor({ bucket, group, options }: Plan, timeZone: string | undefined) {
  const zone = zoneFor(timeZone ?? options.timeZone ?? "UTC");
  if (!bucket) return undefined;
  return calendar(bucket, group.parts[bucket.part]!.kind, bucket.hasZone ? zone : zoneFor("UTC"));
}

/** A period, or null for the rows with no date. A grouping with no bucket has just null. */
export type Period = number | null;

/** Undefined if the key's value starts no period. */
export function periodOfKey({ bucket }: Plan, periods: Calendar | undefined, key: Fields) {
  const value = bucket && key[bucket.part];
  return value == null ? null : periods!.periodFor(value);
}

/** Builds a group from one result of `groupBy`. */
export function toGroup(plan: Plan, periods: Calendar | undefined, period: Period, found: Fields) {
  const { group, parts, columns, bucket, options } = plan;
  const row: Fields = { $identity: group.name };
  for (const name of group.fields) {
    const column = columns[parts.indexOf(name)];
    if (column) row[name] = canonicalValue(column.part, found[column.field]) ?? found[column.field];
    else if (bucket) row[name] = period === null ? null : periods!.valueOf(period);
  }
  // Names the part if it can't hold what the column has, such as a null.
  group.toParam(row);
  row.count = found._count;
  for (const one of AGGREGATES) if (options[one]?.length) row[one] = found[`_${one}`];
  return row;
}
