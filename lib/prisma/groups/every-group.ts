import { asFields, type Fields } from "../../core/fields.ts";
import { inParallel } from "../../core/in-parallel.ts";
import type { Period } from "../../groups/definition.ts";
import { periodsBetween } from "../../groups/period-range.ts";
import { termFor, type Term } from "../../store/order.ts";
import { keyOfRow, type Key } from "../../store/table/keys.ts";
import { concurrencyOf } from "../client/delegate.ts";
import { rangesAfter } from "../paging/keyset.ts";
import { orderByOf } from "../paging/order-by.ts";
import type { View } from "./view.ts";

/** How many groups are held at a time. Without an index, each batch reads the whole table. */
const BATCH = 50_000;

/** Prisma's results for all the groups of a period that follow `from`, in order, some at a time. */
export async function* everyGroup(
  view: View,
  period: Period,
  terms: readonly Term[],
  from?: Key,
): AsyncGenerator<Fields[]> {
  const { model, table } = view;
  const columns = terms.map(({ column }) => column);
  for await (const range of rangesAfter(model, table, terms, from)) {
    const paging = { orderBy: orderByOf(table, range.terms), take: BATCH };
    const results = await view.resultsIn(period, range.filter, paging);
    const last = results[BATCH - 1];
    yield results.splice(0);
    if (last) return yield* everyGroup(view, period, terms, keyOfRow(columns, last));
  }
}

/** Prisma can't count groups, so they are read. */
export async function countGroups(view: View): Promise<number> {
  const terms = view.columns.map((column) => ({
    ...termFor(view.table, column, "asc"),
    isFine: false,
  }));
  let count = 0;
  await inParallel(concurrencyOf(view.model), await allPeriods(view), async (period) => {
    for await (const results of everyGroup(view, period, terms)) count += results.length;
  });
  return count;
}

export async function allPeriods({
  definition,
  model,
  table,
  where,
  periods: { dated },
  maxBuckets,
}: View): Promise<Period[]> {
  if (!dated) return [null];
  const asked = { [dated.column]: true };
  const ends = await model.aggregate({ where, _min: asked, _max: asked });
  const [first, last] = [ends._min, ends._max].map((end) => asFields(end)[dated.column]);
  const between =
    first instanceof Date && last instanceof Date
      ? periodsBetween(
          definition.group.name,
          dated,
          dated.periodOf(first),
          dated.periodOf(last),
          maxBuckets,
        )
      : [];
  return table.columns[dated.column]?.nullable ? [...between, null] : between;
}
