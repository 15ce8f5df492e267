import { present } from "../../core/errors.ts";
import { asFields, type Fields } from "../../core/fields.ts";
import { identity } from "../../core/identity.ts";
import { allOf, havingValues, not, type Condition, type Filter } from "../../store/filter.ts";
import { positionOfRow, reversed, unpageable, type Term } from "../../store/order.ts";
import type { RowQuery } from "../../store/reads.ts";
import { onlyFields } from "../../store/selection.ts";
import type { Store } from "../../store/store.ts";
import { toDatabase } from "../../store/table/column.ts";
import { keyOfRow, type Key } from "../../store/table/keys.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { complementOf } from "../hidden/complement.ts";
import type { ParentOrder } from "../lists/parent-order.ts";
import { describeTerms, ofAnyLength, orderTag, withTag } from "./cursors.ts";
import { refuseRepeats, rowsInOrder, type SortedRows } from "./sorted-rows.ts";
import { checkSpellable } from "./spellable.ts";
import { termsFor } from "./terms.ts";

/** So many rows at a time can be read with all their relations, on every database. */
const MAX_READ = 200;

/** Rows that stand together in the order. Those with a `leading` term all have a value for it. */
interface Section {
  readonly where: Filter;
  readonly leading?: number;
  /** Where they start: after this value of the leading term, or else after this position of their own. */
  readonly after?: unknown;
  readonly from?: Key;
}

/**
 * The same as `sortedRows`, for an order that starts with a related row's columns. A position holds
 * the row's own values, and then those. They are null where that row is missing or hidden.
 */
export function sortedByParent(
  store: Store,
  query: RowQuery,
  uniqueKey: UniqueKey,
  order: ParentOrder,
): SortedRows {
  const { table, where } = query;
  const { relation, terms, visible } = order;
  refuseRepeats(uniqueKey);
  const ownTerms = termsFor(table, uniqueKey.keyColumns, order.rest, present(terms.at(-1)).order);
  refuseFineTimes(table, [...terms, ...ownTerms]);
  const sortedAmong = (filter: Filter) =>
    rowsInOrder(store, { ...query, where: allOf(where, filter) }, uniqueKey, ownTerms);
  const own = sortedAmong(true);
  const columns = terms.map(({ column }) => column);
  const having = (filter: Filter): Condition => ({
    kind: "related",
    name: relation,
    filter: allOf(visible, filter),
  });

  const ofParents = new WeakMap<Fields, Key>();
  /** One more statement reads the related rows' values, since the selection may lack them or hold them under a filter. */
  async function noting(rows: Fields[]): Promise<Fields[]> {
    const { keyColumns } = uniqueKey;
    const keys = rows.map((row) => keyOfRow(keyColumns, store.asStored(keyColumns, row)));
    const selection = {
      ...onlyFields([]),
      relations: { [relation]: onlyFields(columns.map(({ field }) => field)) },
    };
    const found = await store.findByKeys(
      { table, where: having(true), selection },
      { uniqueKey, keys },
    );
    for (const [at, row] of rows.entries()) {
      const parent = found[at]?.[relation];
      const stored = parent ? store.asStored(columns, asFields(parent)) : undefined;
      ofParents.set(
        row,
        stored ? positionOfRow(order.table, columns, stored) : columns.map(() => null),
      );
    }
    return rows;
  }
  const positionOfItem = (row: Fields) => [
    ...own.positionOfItem(row),
    ...present(ofParents.get(row)),
  ];

  function valued(at: number): Condition {
    const { field, part } = present(columns[at]);
    return having(!part.isNullable || not(havingValues({ [field]: null })));
  }
  function tying(at: number, value: unknown): Filter {
    const column = present(columns[at]);
    return value === null
      ? complementOf(table, valued(at))
      : having(havingValues({ [column.field]: toDatabase(column, value) }));
  }

  /** The sections of all the rows of `tied`, which agree in the terms before `at`. */
  function sectionsOf(inOrder: readonly Term[], tied: Filter, at: number): Section[] {
    if (at === terms.length) return [{ where: tied }];
    const values = { where: allOf(tied, valued(at)), leading: at };
    const nulls = sectionsOf(inOrder, allOf(tied, tying(at, null)), at + 1);
    return inOrder[at]?.nulls === "first" ? [...nulls, values] : [values, ...nulls];
  }

  function sectionsAfter(inOrder: readonly Term[], position: Key): Section[] {
    const [from, values] = [position.slice(0, ownTerms.length), position.slice(ownTerms.length)];
    const tiedBefore = (end: number) =>
      allOf(...values.slice(0, end).map((value, at) => tying(at, value)));
    const further = [...values.keys()].reverse().flatMap((at) => {
      const all = sectionsOf(inOrder, tiedBefore(at), at);
      const place = all.findIndex(({ leading }) => leading === at);
      if (values[at] === null) return inOrder[at]?.nulls === "first" ? all.slice(place) : [];
      return [
        { ...present(all[place]), after: toDatabase(present(columns[at]), values[at]) },
        ...all.slice(place + 1),
      ];
    });
    return [{ where: tiedBefore(terms.length), from }, ...further];
  }

  async function readOnce(from: Key | undefined, count: number, isBackwards: boolean) {
    const [inOrder, ofOwn] = isBackwards
      ? [reversed(terms), reversed(ownTerms)]
      : [terms, ownTerms];
    let rows: Fields[] = [];
    for (const section of from ? sectionsAfter(inOrder, from) : sectionsOf(inOrder, true, 0)) {
      const { leading, after } = section;
      const [filter, wanted] = [allOf(where, section.where), count - rows.length];
      if (!wanted || filter === false) continue;
      const some = {
        table,
        where: filter,
        selection: own.selection,
        terms: ofOwn,
        keyFields: uniqueKey.identity.fields,
      };
      rows = rows.concat(
        await (leading === undefined
          ? sortedAmong(section.where).read(section.from, wanted, isBackwards)
          : store.findByParent(
              some,
              { relation, terms: withoutMixedNulls(inOrder.slice(leading)), after },
              wanted,
            )),
      );
    }
    return noting(rows);
  }

  const tag = orderTag([relation, describeTerms(terms), describeTerms(ownTerms)]);
  const parts = Object.fromEntries(columns.map(({ field, part }) => [field, part.nullable()]));
  const ofParent = ofAnyLength(identity(order.table.name, parts));

  return {
    ...own,
    positionOfItem,
    async find(filter) {
      const row = await own.find(filter);
      return row && present((await noting([row]))[0]);
    },
    cursorOf(row) {
      const values = present(ofParents.get(row));
      checkSpellable(
        order.table,
        columns.filter((_, at) => values[at] !== null),
        values.filter((one) => one !== null),
      );
      return withTag(tag, ofParent.toParam(values), own.cursorOf(row));
    },
    positionOf(cursor) {
      const [itsTag, param, ...ofOwn] = cursor.split("--");
      const [fields, from] = [
        itsTag === tag && ofParent.fromParam(param),
        own.positionOf(ofOwn.join("--")),
      ];
      const values =
        fields &&
        columns.map((column) =>
          fields[column.field] === null ? null : toDatabase(column, fields[column.field]),
        );
      return from && values && !values.includes(undefined) ? [...from, ...values] : undefined;
    },
    async read(start, count, isBackwards) {
      let rows: Fields[] = [];
      for (let from = start; rows.length < count; from = positionOfItem(present(rows.at(-1)))) {
        const some = await readOnce(from, Math.min(count - rows.length, MAX_READ), isBackwards);
        rows = rows.concat(some);
        if (some.length < MAX_READ) break;
      }
      return rows;
    },
  };
}

/** The first has a value in every row of its section, and a required column has one wherever its row is there. */
function withoutMixedNulls(terms: readonly Term[]): Term[] {
  return terms.map((term, at) =>
    at && term.column.part.isNullable ? term : { ...term, nulls: undefined },
  );
}

function refuseFineTimes(table: Table, terms: readonly Term[]): void {
  const fine = terms.find(({ isFine }) => isFine);
  if (fine)
    throw unpageable(
      table,
      fine.column.field,
      "it holds microseconds, and the order starts with a relation. Give the column a precision of 3",
    );
}
