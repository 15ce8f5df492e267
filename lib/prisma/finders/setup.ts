import type { Fields } from "../../core/fields.ts";
import type { FinderContext, Page } from "../../routes/finder-types.ts";
import { isForeignText } from "../client/failures.ts";
import { InvalidCursorError } from "../model/errors.ts";
import type { Table } from "../model/table.ts";
import { checkedFilter, visibleScope, type UntypedRules } from "./rules.ts";
import { both, type Scope } from "./scope.ts";

/** What one call of `finders` was given. */
export interface Setup {
  /** The client for this request. */
  client(this: void): Promise<unknown>;
  readonly rules: UntypedRules;
  readonly history: HistoryOptions | undefined;
}

export interface HistoryOptions {
  readonly model: string;
  readonly lasting?: Readonly<Record<string, string | undefined>>;
}

/** What the options of a row finder and of a group finder have in common. */
export interface CommonOptions {
  readonly where?: Fields | null | ((context: FinderContext) => unknown);
  readonly sorts?: Readonly<Record<string, unknown>>;
}

/** The rows that the rule, the finder's own `where` and the caller's all allow. Null for none. */
export async function allowedScope(
  setup: Setup,
  table: Table,
  options: CommonOptions,
  context: FinderContext,
  caller?: unknown,
): Promise<Scope | null> {
  const { where = {} } = options;
  const scopes = [
    await visibleScope(setup.rules, table, context.intent),
    checkedFilter(table, typeof where === "function" ? await where(context) : where, "where"),
    checkedFilter(table, caller === undefined ? {} : caller, "where"),
  ];
  return scopes.every((scope) => scope !== null) ? scopes.reduce(both) : null;
}

/** Text that a MySQL column can't hold names no row, also in a parent's segment. */
export async function unlessForeign<T>(query: PromiseLike<T>): Promise<T | null> {
  try {
    return await query;
  } catch (error) {
    if (isForeignText(error)) return null;
    throw error;
  }
}

/** A list's cursor comes from the URL, so a bad one gives the first page. */
export async function pageOrFirst<Row>(
  cursor: Fields,
  read: (cursor: Fields) => PromiseLike<Page<Row>>,
): Promise<Page<Row> | null> {
  try {
    return await unlessForeign(read(cursor));
  } catch (error) {
    if (error instanceof InvalidCursorError) return unlessForeign(read({}));
    throw error;
  }
}
