import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import type { Flat } from "../core/key-types.ts";
import { refuseUnknown } from "../model/arguments.ts";
import type { Bucket } from "./buckets.ts";
import { AGGREGATES, defineGrouping, type DefinitionOptions } from "./definition.ts";
import type { GroupOf, Ordered, PartColumns, TotalOptions } from "./group-types.ts";
import { groupRows, type MemoryOptions } from "./in-memory.ts";

interface TotalsAndZone<Sum, Avg, Min, Max> {
  /** Fields to add up in each group. */
  readonly sum?: Sum;
  /** Fields to average. */
  readonly avg?: Avg;
  /** Fields to take the least value of. */
  readonly min?: Min;
  /** Fields to take the greatest value of. */
  readonly max?: Max;
  /** The zone of the buckets, such as `"Europe/Paris"`. Default: UTC. */
  readonly timeZone?: string | undefined;
}

type DefinedOptions<Options> = {
  [Name in keyof Options as Options[Name] extends undefined ? never : Name]-?: NonNullable<
    Options[Name]
  >;
};

/**
 * Groups any objects, with no database. Each group is tagged, and has its `count`, totals and `rows`.
 *
 * @example
 * ```ts
 * const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
 * const events = [{ source: "slack", at: new Date("2024-01-01"), cost: 5 }];
 *
 * const groups = groupsOf(events, EventGroup, { source: "source", date: day("at") }, { sum: ["cost"] });
 * groups.map((group) => EventGroup.toParam(group)); // ["slack-2024-01-01"]
 * ```
 */
export function groupsOf<
  Row extends object,
  I extends AnyIdentity,
  const Sum extends TotalOptions<Row>["sum"] = undefined,
  const Avg extends TotalOptions<Row>["avg"] = undefined,
  const Min extends TotalOptions<Row>["min"] = undefined,
  const Max extends TotalOptions<Row>["max"] = undefined,
>(
  rows: Iterable<Row>,
  identity: I,
  sources: NoInfer<PartColumns<Row, I["parts"]>>,
  options?: TotalsAndZone<Sum, Avg, Min, Max> &
    NoInfer<Ordered<Row, I, DefinedOptions<TotalsAndZone<Sum, Avg, Min, Max>>>>,
): Flat<GroupOf<Row, I, DefinedOptions<TotalsAndZone<Sum, Avg, Min, Max>>> & { rows: Row[] }>[];
export function groupsOf(
  rows: Iterable<Fields>,
  identity: AnyIdentity,
  sources: Readonly<Record<string, string | Bucket>>,
  options: DefinitionOptions & MemoryOptions = {},
): Fields[] {
  const { name, fields } = identity;
  refuseUnknown(name, options, [
    ...AGGREGATES,
    "timeZone",
    "order",
    "orderBy",
    "having",
    "maxBuckets",
  ]);
  if (fields.includes("rows"))
    throw new TypeError(`${name}: a group has its own "rows". Rename the part.`);
  return groupRows(defineGrouping(identity, sources, options), rows, options).map((found) =>
    Object.assign(found.group, { rows: found.rows }),
  );
}
