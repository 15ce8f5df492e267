import { asFields, own, type Fields } from "../../core/fields.ts";
import { tableOfRelation, takenApart } from "../../store/conditions.ts";
import { allOf, partsOfAll, type Equality, type Filter, type Test } from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { readAs } from "../table/fine-times.ts";
import { anyColumn, narrowed, narrowedOnce, noneOf, noRow, orUnset } from "../table/where.ts";
import {
  EVERY_ROW,
  flattened,
  joiningTo,
  leadsToRow,
  matching,
  merged,
  type Joins,
} from "./joins.ts";
import { appFilter, testsOf } from "./read-filter.ts";

// From the engine's filter to Prisma's.

/** A float that a 32-bit column holds is read back within this share of itself. */
const FLOAT_ERROR = 1e-6;

/** The `where` that an app passed to a call of its own. It stays on top, where the app's extensions look for it. */
export function onTop(table: Table, where: Fields | undefined): Filter {
  return where ? Object.assign(appFilter(table, where), { isOnTop: true }) : true;
}

/** The part of a filter that `onTop` made, and the rest. */
function splitAtTop(filter: Filter): [Fields | undefined, Filter] {
  const parts = partsOfAll(filter);
  const top = parts.find((part) => asFields(part).isOnTop);
  if (!top) return [undefined, filter];
  return [asFields(asFields(top).given), allOf(...parts.filter((part) => part !== top))];
}

/** A query's whole `where`, which no extension can widen. */
export function whereOf(model: Delegate, table: Table, filter: Filter): Fields {
  return wholeWhere(table, filter, (top, ours) => narrowed(model, top, ours));
}

/** The `where` of an included relation. */
export function nestedWhereOf(table: Table, filter: Filter): Fields {
  return wholeWhere(table, filter, narrowedOnce);
}

function wholeWhere(table: Table, filter: Filter, narrow: typeof narrowedOnce): Fields {
  const [top, rest] = splitAtTop(filter);
  if (top && rest === true) return top;
  const ours = prismaFilter(table, rest);
  return ours ? narrow(top, ours) : noRow([anyColumn(table)]);
}

/** Null if no row can match. */
export function prismaFilter(table: Table, filter: Filter): Fields | null {
  const joins = joinsOf(table, filter);
  return joins && flattened(table, joins);
}

/** A filter that is never empty, since Prisma drops an empty branch of OR. */
export function branchOf(table: Table, filter: Filter): Fields {
  return neverEmpty(table, prismaFilter(table, filter));
}

function neverEmpty(table: Table, filter: Fields | null): Fields {
  if (filter && testsOf(table, filter, false) !== undefined) return filter;
  return filter ? { NOT: noneOf(table) } : noneOf(table);
}

function joinsOf(table: Table, filter: Filter): Joins | null {
  if (typeof filter === "boolean") return filter ? EVERY_ROW : null;
  switch (filter.kind) {
    case "app":
      return matching(asFields(filter.given));
    case "all": {
      const parts = filter.parts.map((part) => joinsOf(table, part));
      return parts.every((part) => part !== null) ? parts.reduce(merged) : null;
    }
    case "any":
      return joinsOfAny(table, filter.parts);
    case "related": {
      const inside = joinsOf(tableOfRelation(table, filter), filter.filter);
      return inside && joiningTo(filter.name, inside);
    }
    case "unrelated":
      return own(table.relations, filter.name)?.nullable
        ? matching({ [filter.name]: leadsToRow(table, filter.name, false) })
        : null;
    default: {
      const affirmed = affirmedOf(table, filter);
      return matching(filter.isNegated ? { NOT: affirmed } : affirmed);
    }
  }
}

/** What a test says, without its negation. */
function affirmedOf(table: Table, test: Extract<Test, { isNegated?: boolean }>): Fields {
  if (test.kind === "column") return asFields(test.given);
  if (test.kind === "equal")
    return orUnset(table.columns, { [test.column]: equalityOf(table, test) });
  const related = tableOfRelation(table, test);
  const inside = prismaFilter(related, test.filter) ?? noneOf(related);
  return { [test.name]: { [test.quantifier]: inside } };
}

function equalityOf({ columns }: Table, { column, value, isAsRead }: Equality): unknown {
  const description = own(columns, column);
  if (!isAsRead) return readAs(description, value);
  if (description?.kind === "json" || description?.list) return { equals: value };
  if (description?.kind !== "float" || typeof value !== "number") return readAs(description, value);
  const error = Math.abs(value) * FLOAT_ERROR;
  return { gte: value - error, lte: value + error };
}

/** Tests of one relation share a join, since on MongoDB a second one would overwrite the first. */
function joinsOfAny(table: Table, given: readonly Filter[]): Joins | null {
  const parts = given.flatMap(function flat(one): readonly Filter[] {
    return typeof one === "object" && one.kind === "any" ? one.parts.flatMap(flat) : [one];
  });
  const related = new Map<string, Fields[]>();
  const branches = parts.flatMap((part) => {
    if (typeof part === "boolean" || part.kind !== "related") return joinsOf(table, part) ?? [];
    const inside = branchOf(tableOfRelation(table, part), takenApart(part.filter));
    related.set(part.name, [...(related.get(part.name) ?? []), inside]);
    return [];
  });
  for (const [name, OR] of related) branches.push(joiningTo(name, matching({ OR })));
  if (branches.length < 2) return branches[0] ?? null;
  return matching({ OR: branches.map((one) => neverEmpty(table, flattened(table, one))) });
}
