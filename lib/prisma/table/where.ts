import { present } from "../../core/errors.ts";
import { asFields, isPlainObject, own, pickFields, type Fields } from "../../core/fields.ts";
import type { Storage } from "../../model/facts.ts";
import type { Column } from "../../store/table/column.ts";
import type { Key } from "../../store/table/keys.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { hasOtherExtensions } from "../private/client-fields.ts";
import { isSkip, listOf } from "../private/skip.ts";
import { byMillisecond, readAs } from "./fine-times.ts";

const copies = /* @__PURE__ */ new WeakSet<object>();

/**
 * Rows that match the caller's filter and ours. The caller's stays on top, because `{ OR: [] }`
 * matches nothing there and everything once it is nested.
 *
 * An extension may write `{ ...where, AND: [tenant] }`, and so drop ours. Beside other extensions
 * ours is therefore stated twice, under two different words. Two of them could each drop one, so
 * beside several it is stated under all three.
 */
export function narrowed(model: Delegate, where: Fields | undefined, ...filters: Fields[]): Fields {
  const ours = filters.filter((filter) => Object.keys(filter).length > 0);
  const once = narrowedOnce(where, ...ours);
  if (!ours.length || !hasOtherExtensions(model)) return once;

  // SQLite's planner multiplies two long ORs by each other, but does not look inside a NOT.
  const [negated, copy] = [{ NOT: { AND: ours } }, { AND: ours }];
  copies.add(negated).add(copy);
  const underNot = { NOT: [...listOf(where?.NOT), negated] };
  if (where?.OR !== undefined && !isSkip(where.OR)) return { ...once, ...underNot };
  const first = ours.some((filter) => filter.OR) ? [{ NOT: negated }] : ours;
  return {
    ...narrowedOnce(where, ...first),
    OR: [copy],
    ...(copiesOfFilter(model) > 2 && underNot),
  };
}

/** The same filter with ours stated once, or undefined if it is so already. */
export function withoutCopies({ OR, NOT, ...rest }: Fields): Fields | undefined {
  const isCopy = (filter: unknown) => copies.has(Object(filter));
  const [hasOurOr, not] = [listOf(OR).some(isCopy), listOf(NOT)];
  if (!hasOurOr && !not.some(isCopy)) return undefined;
  return {
    ...rest,
    ...(OR !== undefined && !hasOurOr && { OR }),
    NOT: not.filter((one) => !isCopy(one)),
  };
}

/** The same in half the parameters, for a statement that `keepsAnd` has cleared. */
export function narrowedOnce(where: Fields | undefined, ...filters: Fields[]): Fields {
  const { AND, ...theirs } = where ?? {};
  // Ours come first, since of two bounds on one column SQLite seeks to the first.
  return { AND: [...filters, ...listOf(AND)], ...theirs };
}

/** How many times `narrowed` states a filter. */
export function copiesOfFilter(model: Delegate): number {
  if (!hasOtherExtensions(model)) return 1;
  return hasOtherExtensions(model.$parent) ? 3 : 2;
}

export function byField(columns: readonly Column[], key: Key): Fields {
  const filter: Fields = {};
  for (const [at, { field }] of columns.entries()) filter[field] = key[at];
  return filter;
}

/** The rows that Prisma reads with these values. A fine time matches its whole millisecond. */
export function equalTo(columns: readonly Column[], key: Key): Fields {
  const filter: Fields = {};
  for (const [at, { field, description }] of columns.entries())
    filter[field] = readAs(description, key[at]);
  if (!key.includes(null)) return filter;
  return orUnset(Object.fromEntries(columns.map((one) => [one.field, one.description])), filter);
}

/** The same conditions on columns, where a null also matches a field that MongoDB's document lacks. */
export function orUnset(columns: Storage, filter: Fields): Fields {
  const fields = Object.keys(filter);
  const unset = fields.filter((field) => filter[field] === null && columns[field]?.mayBeUnset);
  if (!unset.length) return filter;
  return {
    ...pickFields(
      filter,
      fields.filter((field) => !unset.includes(field)),
    ),
    AND: unset.map((field) => ({ OR: [{ [field]: null }, { [field]: { isSet: false } }] })),
  };
}

/** Matches no row, however it is nested. */
export function nothing([column]: readonly Pick<Column, "field" | "part">[]): Fields {
  const { field, part } = present(column);
  return part.kind === "boolean"
    ? { AND: [{ [field]: true }, { [field]: false }] }
    : { [field]: { in: [] } };
}

/** A whole `where` that matches no row, whichever of its properties an extension sets. */
export function noRow(columns: readonly Column[]): Fields {
  const none = nothing(columns);
  return { ...none, AND: [none], OR: [none] };
}

/** Prisma's selector for the key: `{ id }`, or `{ storeId_sku: { storeId, sku } }`. */
export function selectorOf({ selector, identity, columns }: UniqueKey, key: Key): Fields {
  const { length } = identity.fields;
  return { [selector]: length === 1 ? key[0] : byField(columns.slice(0, length), key) };
}

/** The `where` of `update` and `delete`, whose top level takes only whole values of unique fields. */
export function uniqueWhere(
  model: Delegate,
  uniqueKey: UniqueKey,
  key: Key,
  where: Fields = {},
  also: Fields = {},
): Fields {
  const { keys, indexes } = uniqueKey.table;
  const unique = [...Object.values(keys), ...Object.values(indexes)].flat();
  const stated = Object.keys(where).filter((name) => where[name] !== undefined);
  const [below, onTop] = [true, false].map((isUnique) =>
    pickFields(
      where,
      stated.filter((name) => unique.includes(name) === isUnique),
    ),
  );
  const ours = [below ?? {}, also, equalTo(uniqueKey.columns, key)];
  return { ...narrowed(model, onTop, ...ours), ...selectorOf(uniqueKey, key) };
}

/** A column that `nothing` can be said of. */
export function anyColumn(table: Table): Column {
  const { columns } = table;
  const field = Object.keys(columns).find(
    (one) => columns[one]?.kind !== "json" && !columns[one]?.list,
  );
  return table.column(field ?? "");
}

/** Prisma reads an `OR` with no conditions as "no row" on top, and as "every row" once it is nested. */
function withEmptyOrClosed(table: Table, where: Fields): Fields {
  const isEmpty = (filter: unknown): boolean =>
    Object.entries(asFields(filter)).every(
      ([name, value]) => isSkip(value) || (name === "AND" && listOf(value).every(isEmpty)),
    );
  const hasEmptyOr = Array.isArray(where.OR) && where.OR.every(isEmpty);
  return hasEmptyOr ? { ...where, OR: [noneOf(table)] } : where;
}

/**
 * An app's filter as the app means it, at every depth and in the filters of relations: an empty `OR`
 * matches no row, and a Date stands for its whole millisecond. If it is to be a whole `where`, pass
 * the `model`, so that no extension drops a condition that had to move.
 */
export function closed(table: Table, where: Fields, model?: Delegate): Fields {
  const moved: Fields[] = [];
  const entries = Object.entries(where).flatMap(([name, value]): [string, unknown][] => {
    const column = own(table.columns, name);
    if (column?.fine && !column.list) {
      const filters = byMillisecond(name, column, value);
      const [only, another] = filters;
      if (only && !another && name in only) return Object.entries(only);
      moved.push(...filters);
      return [];
    }
    // A column's condition holds no filter, and a Json value may hold the user's own `OR`.
    if (column) return [[name, value]];
    const relation = own(table.relations, name);
    // A copy is closed already, and `withoutCopies` must still know it.
    const close = (item: unknown) =>
      isPlainObject(item) && !copies.has(item)
        ? closed(relation ? table.related(relation.model) : table, item)
        : item;
    return [[name, Array.isArray(value) ? value.map(close) : close(value)]];
  });
  const kept = withEmptyOrClosed(table, Object.fromEntries(entries));
  if (!moved.length) return kept;
  return model ? narrowed(model, kept, ...moved) : narrowedOnce(kept, ...moved);
}

/** Matches no row of a table, however it is nested. */
export function noneOf(table: Table): Fields {
  return nothing([anyColumn(table)]);
}
