import type { Fields } from "../../core/fields.ts";
import type { FinderContext, Page } from "../../routes/finder-types.ts";
import { InvalidCursorError } from "../table/errors.ts";
import type { Table } from "../table/table.ts";
import { nothingFound, unlessUnfitText } from "../table/unfit-text.ts";
import { both, type FilterTree } from "./filter-tree.ts";
import { checkedFilter, visibleRows, type UntypedRules } from "./rules.ts";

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
export async function allowedRows(
  setup: Setup,
  table: Table,
  options: CommonOptions,
  context: FinderContext,
  caller?: unknown,
): Promise<FilterTree | null> {
  const { where = {} } = options;
  const trees = [
    await visibleRows(setup.rules, table, context.intent),
    checkedFilter(table, typeof where === "function" ? await where(context) : where, "where"),
    checkedFilter(table, caller === undefined ? {} : caller, "where"),
  ];
  return trees.every((tree) => tree !== null) ? trees.reduce(both) : null;
}

/** Text that a MySQL column can't hold names no row, also in a parent's segment. */
export function unlessForeign<T>(query: Promise<T>): Promise<T | null> {
  return unlessUnfitText<T | null>(query, nothingFound);
}

/** A list's cursor comes from the URL, so a bad one gives the first page. */
export async function pageOrFirst<Row>(
  cursor: Fields,
  read: (cursor: Fields) => Promise<Page<Row>>,
): Promise<Page<Row> | null> {
  try {
    return await unlessForeign(read(cursor));
  } catch (error) {
    if (error instanceof InvalidCursorError) return unlessForeign(read({}));
    throw error;
  }
}
