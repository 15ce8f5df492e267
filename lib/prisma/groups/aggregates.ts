import { asFields, type Fields } from "../../core/fields.ts";
import type { GroupDefinition } from "../../groups/definition.ts";
import type { Comparison } from "../../groups/having.ts";
import { average, totalsBy, type Total } from "../../groups/totals.ts";
import { columnOf } from "../../model/schema.ts";
import type { Table } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { narrowed } from "../table/where.ts";

// A group's totals in the terms of Prisma's `groupBy` and `aggregate`.

// On MongoDB, Prisma counts a column's zeros and falses as nulls, and gives 0 for a sum of nulls.
const isMongo = ({ schema }: Table) => schema.provider === "mongodb";

/** An average is worked out from a sum and a count, since MySQL would round it to four places. */
export function totalsToSelect({ options }: GroupDefinition, table: Table): Fields {
  const { sum = [], avg = [], min = [], max = [] } = options;
  const asked: Record<string, readonly string[]> = isMongo(table)
    ? { _count: ["_all"], _sum: sum, _avg: avg, _min: [...min, ...sum], _max: max }
    : { _count: ["_all", ...avg], _sum: [...sum, ...avg], _min: min, _max: max };
  const selected = Object.entries(asked).filter(([, fields]) => fields.length > 0);
  return Object.fromEntries(
    selected.map(([name, fields]) => [
      name,
      Object.fromEntries(fields.map((field) => [field, true])),
    ]),
  );
}

/** `count`, `sum` and the rest, from one result. */
export function totalsIn(definition: GroupDefinition, found: Fields): Fields {
  const read = (name: string, field: string) => asFields(found[name])[field] ?? null;
  return totalsBy(definition, Number(read("_count", "_all")), (of, field) => {
    if (of === "avg" && !found._avg)
      return average(read("_sum", field), Number(read("_count", field)));
    const hasNoValue = asFields(found._min)[field] === null;
    return hasNoValue ? null : read(`_${of}`, field);
  });
}

/**
 * Prisma counts a column and not rows, so the count is of one that is never null. One that is
 * grouped by comes first, since an index that serves the grouping holds it.
 */
function inPrismaTerms(
  definition: GroupDefinition,
  table: Table,
  total: Total,
): { aggregate: string; field: string } {
  if (total.of !== "count") return { aggregate: `_${total.of}`, field: total.field };
  const field = [
    ...definition.columns.map((column) => column.field),
    ...Object.keys(table.columns),
  ].find((name) => {
    const { nullable, list, kind } = columnOf(table, name);
    const mayBeFalsy = isMongo(table) && !["string", "enum", "datetime", "objectId"].includes(kind);
    return !nullable && !list && kind !== "json" && !mayBeFalsy;
  });
  if (field) return { aggregate: "_count", field };
  throw new TypeError(
    `${table.name}: sorting or filtering by the count needs a column that is never null${isMongo(table) ? ", and is no number or boolean" : ""}.`,
  );
}

/** The arguments that sort groups by a total, and then by `ties`. */
export function orderByTotal(
  definition: GroupDefinition,
  table: Table,
  total: Total,
  direction: "asc" | "desc",
  ties: readonly Fields[],
): Fields {
  const { aggregate, field } = inPrismaTerms(definition, table, total);
  const orderBy = [{ [aggregate]: { [field]: direction } }, ...ties];
  // On MongoDB, Prisma silently ignores an order by a total that is not also selected.
  return isMongo(table) && total.of === "count"
    ? { orderBy, _count: { _all: true, [field]: true } }
    : { orderBy };
}

export function havingOf(
  definition: GroupDefinition,
  table: Table,
  conditions: readonly Comparison[],
): Fields {
  const filters = conditions.flatMap(({ total, operator, value }) => {
    const { aggregate, field } = inPrismaTerms(definition, table, total);
    const filter = { [field]: { [aggregate]: { [operator]: value } } };
    if (!columnOf(table, field).mayBeUnset) return filter;
    // Only the least value tells MongoDB's groups of nulls from the others.
    const least = (condition: Fields) => ({ [field]: { _min: condition } });
    return value === null ? least({ [operator]: null }) : [filter, least({ not: null })];
  });
  return filters.length ? { having: { AND: filters } } : {};
}

/** Prisma's engine panics if it groups by several fields, and a document lacks one. */
export async function refuseUnset(
  model: Delegate,
  table: Table,
  by: readonly string[],
  where: Fields,
): Promise<void> {
  if (by.length < 2) return;
  for (const field of by.filter((name) => columnOf(table, name).mayBeUnset)) {
    const unset = narrowed(model, where, { [field]: { isSet: false } });
    if (await model.findFirst({ where: unset, select: { [field]: true } }))
      throw new TypeError(
        `${table.name}: some rows lack "${field}", so on MongoDB Prisma can't group by it together with another field. Store null in those rows.`,
      );
  }
}
