import { describe, present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { accepts, spelled } from "../../core/part.ts";
import { periodsFor, type Period, type Periods } from "../../groups/definition.ts";
import { periodsBetween } from "../../groups/period-range.ts";
import { totalsOfRows } from "../../groups/totals.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import type { Groups } from "../../store/groups.ts";
import { maxBucketsOf, type GroupOptions, type ModelGrouping } from "./group-query.ts";

/** The totals of every bucket from one to another, oldest first, over all the other parts together. */
export async function series(
  definition: ModelGrouping,
  source: object,
  options: GroupOptions,
  openGroups: () => Groups,
): Promise<Fields[]> {
  const { name } = definition.group;
  const rows: Fields[] | undefined = Array.isArray(source) ? source : undefined;
  refuseUnknown(name, options, [
    "from",
    "to",
    "timeZone",
    "maxBuckets",
    ...(rows ? [] : ["where"]),
  ]);
  const periods = periodsFor(definition, options.timeZone);
  const { dated } = periods;
  if (!dated) throw new TypeError(`${name}: a series needs a bucket of time, such as day().`);

  const [first, last] = [
    endOf(definition, dated, "from", options.from),
    endOf(definition, dated, "to", options.to),
  ];
  const all = periodsBetween(name, dated, first, last, maxBucketsOf(definition, options));
  const totals = rows
    ? totalsInMemory(definition, periods, rows, all)
    : await openGroups().totals(all);
  // With other parts, an entry stands for several groups, and so is none of them.
  const tag = definition.parts.length ? {} : { $identity: name };
  return all.map((period, at) => ({ ...tag, [dated.part]: periods.value(period), ...totals[at] }));
}

/** The period of an instant, or the one that a bucket's own value names. */
function endOf(
  { group }: ModelGrouping,
  dated: NonNullable<Periods["dated"]>,
  option: string,
  given: unknown,
): number {
  if (given instanceof Date && !Number.isNaN(+given)) return dated.periodOf(given);
  const part = spelled(present(group.parts[dated.part]));
  const period = given !== null && accepts(part, given) ? dated.periodFor(given) : undefined;
  if (period !== undefined) return period;
  throw new TypeError(
    `${group.name}: \`${option}\` is ${describe(given)}. Pass a Date, or the "${dated.part}" of one of its groups.`,
  );
}

function totalsInMemory(
  definition: ModelGrouping,
  periods: Periods,
  rows: readonly Fields[],
  all: readonly number[],
): Fields[] {
  const byPeriod = new Map<Period, Fields[]>(all.map((period) => [period, []]));
  for (const row of rows) byPeriod.get(periods.ofRow(row))?.push(row);
  return [...byPeriod.values()].map((inPeriod) => totalsOfRows(definition, inPeriod));
}
