import { present } from "../core/errors.ts";
import { asFields, isPlainObject, own, type Fields } from "../core/fields.ts";
import { checkWhere } from "../model/arguments.ts";
import type { GroupDefinition } from "./definition.ts";
import { compareValues, totalOf, totalsNamed, type Total } from "./totals.ts";

/** One comparison of one total, such as `count >= 10`. */
export interface Comparison {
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

export function comparisonsOf(definition: GroupDefinition, having: unknown): Comparison[] {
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
export function meetsAll(comparisons: readonly Comparison[], group: Fields): boolean {
  return comparisons.every(({ total, operator, value }) => {
    const actual = totalOf(total, group);
    const isAboutNull = value === null && (operator === "equals" || operator === "not");
    if (!isAboutNull && (actual === null || value === null)) return false;
    return present(OPERATORS[operator])(compareValues(actual, value));
  });
}
