import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type { Period } from "../../groups/definition.ts";
import type { Found } from "../../groups/order.ts";
import { tooManyBuckets } from "../../groups/period-range.ts";
import type { Order } from "../../model/order-by.ts";
import type { GroupPosition, Reading } from "../../store/groups.ts";
import { opposite } from "../../store/order.ts";
import type { Key } from "../../store/table/keys.ts";
import { rangesAfter } from "../paging/keyset.ts";
import { orderByOf } from "../paging/order-by.ts";
import { asStored } from "../private/result-proxy.ts";
import { narrowed } from "../table/where.ts";
import type { View } from "./view.ts";

/** How many rows one seek reads. More would find few more periods, where periods have many rows. */
const MAX_SEEK = 50;

/** Groups in the order of their periods: seeks the next ones in the index, and groups inside each. */
export async function readByPeriod(
  view: View,
  reading: Reading,
  from: GroupPosition | undefined,
  count: number,
): Promise<Found[]> {
  const {
    model,
    table,
    periods: { dated },
  } = view;
  const { terms, isBackwards } = reading;
  let found: Found[] = [];
  const wanted = () => count - found.length;

  async function read(period: Period, after?: Key): Promise<void> {
    // A whole period is sorted in one query, since no index has its groups in order.
    const ranges =
      dated && !after ? [{ filter: {}, terms }] : rangesAfter(model, table, terms, after);
    for await (const range of ranges) {
      if (!wanted()) return;
      found = found.concat(
        await view.groupsIn(period, range.filter, {
          orderBy: orderByOf(table, range.terms),
          take: wanted(),
        }),
      );
    }
  }

  if (from) await read(from.period, from.key);
  // The rows with no date come last. With no bucket, that is all of them.
  if (from?.period === null && !isBackwards) return found;
  const order = isBackwards ? opposite(reading.order.period) : reading.order.period;
  for (let last = from?.period ?? undefined, empty = 0; dated && wanted();) {
    const next = await periodsAfter(view, last, order, Math.min(wanted(), MAX_SEEK));
    if (!next.length) break;
    for (const period of next) {
      const before = wanted();
      await read(period);
      // Only `having` leaves a period with no group.
      if (before && wanted() === before && ++empty > view.maxBuckets)
        throw tooManyBuckets(view.definition.group.name, view.maxBuckets);
    }
    last = next.at(-1);
  }
  if (!isBackwards && (!dated || table.columns[dated.column]?.nullable)) await read(null);
  return found;
}

/** The periods of the next rows. Each has at least one group, unless `having` leaves it out. */
async function periodsAfter(
  { definition, model, table, where, periods }: View,
  last: number | undefined,
  order: Order,
  take: number,
): Promise<number[]> {
  const { column, bounds } = present(periods.dated);
  let beyond: Fields = table.columns[column]?.nullable ? { [column]: { not: null } } : {};
  if (last !== undefined) {
    const { gte: start, lt: end } = bounds(last);
    if (!(order === "asc" ? end : start)) return [];
    beyond = { [column]: order === "asc" ? { gte: end } : { lt: start } };
  }
  const rows = await model.findMany({
    where: narrowed(model, where, beyond),
    orderBy: { [column]: order },
    select: { [column]: true },
    take,
  });
  const found = [
    ...new Set(rows.flatMap((row) => periods.ofRow(asStored([{ field: column }], row)) ?? [])),
  ];
  if (last !== undefined && found.some((one) => (order === "asc" ? one <= last : one >= last))) {
    throw new Error(
      `${definition.group.name}: the database does not sort "${column}" as Prisma reads it. Store its dates in one format.`,
    );
  }
  return found;
}
