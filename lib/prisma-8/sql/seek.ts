import { OrderByItem } from "@prisma/orm-postgres/relational-core/ast";
import { present } from "../../core/errors.ts";
import { nativeNulls, type Term } from "../../store/order.ts";
import { toDatabase } from "../../store/table/column.ts";
import type { Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { hasValue } from "./keys.ts";
import { columnIn, withCommas, sql, sqlAnd, type Aliased, type Sql } from "./sql.ts";
import { asRead, operand, upperOperand } from "./values.ts";

/** Rows that stand together in an order, and that an index in that order reaches with one seek. */
export interface Stretch {
  where(this: void, source: Aliased): Sql;
  /** The order inside it. It places no nulls that the stretch has ruled out, so that an index serves it. */
  readonly terms: readonly Term[];
  /** The first term that its rows may differ in. */
  readonly leading: Term | undefined;
}

/** The stretches that follow a position, in their order. Without a position they hold every row. */
export function stretchesAfter(
  table: Table,
  terms: readonly Term[],
  from: Key | undefined,
): Stretch[] {
  function stretch(at: number, test: (source: Aliased) => Sql): Stretch {
    const ties = (source: Aliased) =>
      terms.slice(0, at).map(({ column }, place) => hasValue(source, column, from?.[place]));
    return {
      where: (source) => sqlAnd([...ties(source), test(source)]),
      terms: terms.map((term, place) => (place <= at ? { ...term, nulls: undefined } : term)),
      leading: terms[at],
    };
  }
  const ofNulls = (at: number) =>
    stretch(at, (source) => sql`${columnIn(source, present(terms[at]).column.field)} IS NULL`);
  const ofValues = (at: number) =>
    stretch(at, (source) => sql`${columnIn(source, present(terms[at]).column.field)} IS NOT NULL`);

  if (!from) {
    const [first] = terms;
    if (!first?.nulls || first.nulls === nativeNulls(table, first.order))
      return [stretch(0, () => sql`TRUE`)];
    return first.nulls === "first" ? [ofNulls(0), ofValues(0)] : [ofValues(0), ofNulls(0)];
  }
  return runsOfTerms(terms, from)
    .reverse()
    .flatMap(({ start, end }) => {
      const { nulls } = present(terms[start]);
      if (from[start] === null) return nulls === "first" ? ofValues(start) : [];
      const beyond = stretch(start, (source) =>
        isBeyond(source, terms.slice(start, end), from.slice(start, end)),
      );
      return nulls === "last" ? [beyond, ofNulls(start)] : beyond;
    });
}

/** Cuts an order into the runs that one row value can compare: of one direction, and exact, with no null inside. */
function runsOfTerms(terms: readonly Term[], from: Key) {
  const starts = [...terms.keys()].filter((at) => {
    const [before, term] = [terms[at - 1], present(terms[at])];
    const isFine = [before, term].some((one) => one?.column.description.fine);
    return before?.order !== term.order || term.nulls || isFine || from[at - 1] === null;
  });
  return starts.map((start, at) => ({ start, end: starts[at + 1] ?? terms.length }));
}

function isBeyond(source: Aliased, run: readonly Term[], given: Key): Sql {
  const isAscending = run[0]?.order === "asc";
  const stored = withCommas(run.map(({ column }) => columnIn(source, column.field)));
  const values = withCommas(
    run.map(({ column }, at) =>
      (isAscending ? upperOperand : operand)(
        source.table,
        column,
        toDatabase(column, given[at]) ?? given[at],
      ),
    ),
  );
  return isAscending ? sql`(${stored}) > (${values})` : sql`(${stored}) < (${values})`;
}

/** A cursor holds a time to the millisecond, so the rows of one millisecond are sorted as a tie. */
export function orderItem(source: Aliased, { column: { field }, order, nulls, isFine }: Term) {
  const stored = columnIn(source, field);
  return new OrderByItem(isFine ? asRead(source.table, field, stored) : stored, order, nulls);
}
