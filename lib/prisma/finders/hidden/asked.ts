import { asFields, isPlainObject, own, type Fields } from "../../../core/fields.ts";
import { isSkip, listOf } from "../../../model/arguments.ts";
import type { Args } from "../../client/delegate.ts";
import type { Table } from "../../table/table.ts";
import { namesTestedBy } from "./caller-filter.ts";

// What the arguments of an included relation ask of its rows.

/** The entries of an object that Prisma does not pass over. */
export function statedIn(given: unknown): [string, unknown][] {
  return Object.entries(asFields(given)).filter(([, value]) => value && !isSkip(value));
}

/** `true` asks for all columns, as `{}` does. */
export function argsOf(given: unknown): Args {
  return isPlainObject(given) ? Object.fromEntries(Object.entries(given).filter(isGiven)) : {};
}

const isGiven = ([, value]: [string, unknown]) => value !== undefined && !isSkip(value);

/** The columns and relations that the rows will show. */
export function namesShownBy(table: Table, { select, include, omit = {} }: Args): string[] {
  const named = statedIn(select ?? include).map(([name]) => name);
  const columns = select ? [] : Object.keys(table.columns).filter((one) => own(omit, one) !== true);
  return [...columns, ...named.filter((name) => name !== "$identity")];
}

/** Those by which rows are chosen or placed. */
export function namesReadBy(table: Table, { where, orderBy, cursor, distinct }: Fields): string[] {
  const named = [...listOf(orderBy), cursor].flatMap(statedIn).map(([name]) => name);
  return [...namesTestedBy(table, where), ...named, ...listOf(distinct).map(String)];
}
