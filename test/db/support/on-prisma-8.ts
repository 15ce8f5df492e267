import { all, and, not, or } from "@prisma/orm-postgres/orm-client";
import { isPlainObject } from "../../../lib/core/fields.ts";
import { findersOver } from "../../../lib/engine/finders.ts";
import { prisma8 } from "../../../lib/prisma-8/store/store.ts";
import { connect8 } from "../../support/prisma-8.ts";
import { folderFor } from "./generate.ts";

// The tests that draw filters and selections say them once, as Prisma 7 does. This says the same in
// Prisma 8's way, as an app would, just before the Store reads them.

const COMPARISONS = {
  equals: (column, value) => column.eq(value),
  not: (column, value) => not(conditionOn(column, value)),
  startsWith: (column, text) => column.like(`${text}%`),
  contains: (column, text) => column.like(`%${text}%`),
};

function conditionOn(column, given) {
  if (!isPlainObject(given)) return column.eq(given);
  const each = Object.entries(given).map(
    ([name, value]) => COMPARISONS[name]?.(column, value) ?? column[name](value),
  );
  return and(...each);
}

/** `isUnderNot` matters for a to-one relation, whose test is unknown on Prisma 7 where its column is null. */
function filterOf(table, where, isUnderNot = false) {
  const isPlain = ([name, value]) => table.columns[name] && !isPlainObject(value);
  if (Object.entries(where).every(isPlain)) return where;
  return (row) => conditionOf(table, row, where, isUnderNot);
}

function conditionOf(table, row, where, isUnderNot) {
  const parts = Object.entries(where).map(([name, given]) => {
    const each = (flip) =>
      [given].flat().map((one) => conditionOf(table, row, one, isUnderNot !== flip));
    if (name === "AND") return and(...each(false));
    if (name === "OR") return or(...each(false));
    if (name === "NOT") return and(...each(true).map((one) => not(one)));
    const relation = table.relations[name];
    if (!relation) return conditionOn(row[name], given);

    const related = table.related(relation.model);
    const ask = (quantifier, filter) =>
      row[name][quantifier](filterOf(related, filter, quantifier === "every"));
    if (relation.list) return and(...Object.entries(given).map((entry) => ask(...entry)));
    function is(filter, isNegated) {
      if (filter === null) return row[name].none();
      return isNegated ? and(row[name].some(), ask("every", filter)) : ask("some", filter);
    }
    if (given && "isNot" in given) return not(is(given.isNot, !isUnderNot));
    return is(given && "is" in given ? given.is : given, isUnderNot);
  });
  return parts.length ? and(...parts) : all();
}

function orderOf(given) {
  return [given]
    .flat()
    .flatMap(Object.entries)
    .map(([name, direction]) => (row, { fns }) => {
      const { sort, nulls, ...related } =
        typeof direction === "string" ? { sort: direction } : direction;
      const column = row[name];
      if (sort)
        return (column.asc ? column : fns.raw`${column}`.returns(column.returnType.codecId))[sort]({
          nulls,
        });
      const [[inner, order]] = Object.entries(related);
      const by = inner === "_count" ? column.count() : column[inner];
      return order.sort ? by[order.sort]({ nulls: order.nulls }) : by[order]();
    });
}

function fragmentOf(table, args) {
  const { select, include, omit = {}, where, orderBy, take } = isPlainObject(args) ? args : {};
  const asked = { ...select, ...include };
  const lists = Object.keys(table.relations).filter((name) => table.relations[name].list);
  const counted =
    asked._count === true
      ? Object.fromEntries(lists.map((name) => [name, true]))
      : asked._count?.select;
  const columns = Object.keys(table.columns).filter((name) =>
    select ? select[name] : !omit[name],
  );

  return (start) => {
    let rows = select || Object.keys(omit).length ? start.select(...columns) : start;
    for (const [name, { model }] of Object.entries(table.relations)) {
      const [list, count] = [asked[name], counted?.[name]].map(
        (one) => one && fragmentOf(table.related(model), one),
      );
      if (list && count)
        rows = rows.include(name, (some) =>
          some.combine({ rows: list(some), count: count(some).count() }),
        );
      else if (count) rows = rows.include(name, (some) => count(some).count());
      else if (list) rows = rows.include(name, list);
    }
    if (where) rows = rows.where(filterOf(table, where));
    if (orderBy) rows = rows.orderBy(orderOf(orderBy));
    return take ? rows.limit(take) : rows;
  };
}

function translating(store) {
  return {
    ...store,
    filterOf: (table, given, label) =>
      store.filterOf(table, isPlainObject(given) ? filterOf(table, given) : given, label),
    selectionOf: (table, given) => store.selectionOf(table, { select: fragmentOf(table, given) }),
    orderOf: (table, given) => store.orderOf(table, given && orderOf(given)),
    joining: async (tx) => translating(await store.joining(tx)),
    transact: (needs, work) => store.transact(needs, (inside) => work(translating(inside))),
  };
}

/** Moves each count to `_count`, where Prisma 7 has it. `lists` are the names of the list relations. */
function withCountsApart(value, lists) {
  if (Array.isArray(value)) return value.map((one) => withCountsApart(one, lists));
  if (!isPlainObject(value)) return value;
  const row = {};
  for (const [name, held] of Object.entries(value)) {
    const isCounted = lists.includes(name) && !Array.isArray(held);
    if (isCounted) row._count = { ...row._count, [name]: held.count ?? held };
    if (!isCounted || held.rows) row[name] = withCountsApart(isCounted ? held.rows : held, lists);
  }
  return row;
}

/** What stands in for Prisma 7's `finders` and identities, on the same database. Prisma 7 still fills and checks its tables. */
export async function onPrisma8(label, database) {
  const folder = folderFor(`${label}-8`);
  const { db, statements, close } = connect8(folder, database);
  const layer = prisma8();
  const translated = {
    ...layer,
    selectionOptions: ["select", "include", "omit"],
    storeOf: (...given) => translating(layer.storeOf(...given)),
  };
  const lists = Object.values(db.contract.domain.namespaces.public.models).flatMap(
    ({ relations }) =>
      Object.keys(relations).filter((name) => !relations[name].cardinality.endsWith(":1")),
  );
  return {
    db8: db,
    statements,
    close,
    ids: await import(`${folder}/identities/index.ts`),
    finders: (_, rules, options) => findersOver(translated, db, rules, options),
    asOnPrisma7: (answer) => withCountsApart(answer, lists),
  };
}
