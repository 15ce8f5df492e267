import { present } from "../../core/errors.ts";
import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { columnOf } from "../../model/schema.ts";
import type { Table } from "../table/table.ts";
import { checkWhere } from "../table/where.ts";
import type { GroupDefinition } from "./definition.ts";
import { compareValues, totalOf, totalsNamed, type Total } from "./totals.ts";

/** One comparison of one total, such as `count >= 10`. */
export interface Condition {
  readonly total: Total;
  readonly operator: string;
  readonly value: unknown;
}

const OPERATORS: Readonly<Record<string, (difference: number) => boolean>> = {
  equals: (difference) => difference === 0,
  not: (difference) => difference !== 0,
  gt: (difference) => difference > 0,
  gte: (difference) => difference >= 0,
  lt: (difference) => difference < 0,
  lte: (difference) => difference <= 0,
};

export function conditionsOf(definition: GroupDefinition, having: unknown): Condition[] {
  checkWhere(definition.group.name, having, "having");
  return Object.entries(asFields(having))
    .flatMap(([name, given]) => totalsNamed(definition, name, given))
    .flatMap(([total, given]) =>
      Object.entries(isPlainObject(given) ? given : { equals: given }).map(([operator, value]) => {
        if (own(OPERATORS, operator)) return { total, operator, value };
        throw new TypeError(
          `${definition.group.name}: having has no "${operator}". Use ${Object.keys(OPERATORS).join(", ")}.`,
        );
      }),
    );
}

/** As in SQL, a total that is null meets no condition but `equals: null`. */
export function meetsAll(conditions: readonly Condition[], group: Fields): boolean {
  return conditions.every(({ total, operator, value }) => {
    const actual = totalOf(total, group);
    const isAboutNull = value === null && (operator === "equals" || operator === "not");
    if (!isAboutNull && (actual === null || value === null)) return false;
    return present(OPERATORS[operator])(compareValues(actual, value));
  });
}

/**
 * Prisma counts a column and not rows, so the count is of one that is never null. One that is
 * grouped by comes first, since an index that serves the grouping holds it.
 */
export function inPrismaTerms(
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
    return !nullable && !list && kind !== "json";
  });
  if (field) return { aggregate: "_count", field };
  throw new TypeError(
    `${table.name}: sorting or filtering by the count needs a column that is never null.`,
  );
}

export function havingOf(
  definition: GroupDefinition,
  table: Table,
  conditions: readonly Condition[],
): Fields {
  const filters = conditions.map(({ total, operator, value }) => {
    const { aggregate, field } = inPrismaTerms(definition, table, total);
    return { [field]: { [aggregate]: { [operator]: value } } };
  });
  return filters.length ? { having: { AND: filters } } : {};
}
