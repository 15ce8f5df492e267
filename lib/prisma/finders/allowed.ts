import type { Table } from "../table/table.ts";
import { finderFilter, type Access, type CommonOptions } from "./access.ts";
import { allOf, filterOf, matching, type FilterTree } from "./filter-tree.ts";
import { seeingOnlyVisible } from "./hidden/caller-filter.ts";
import type { Reach } from "./hidden/reach.ts";
import { checkedFilter } from "./rules.ts";

/** A finder's own model, all of whose rows have met their rule. */
export function reachOf(
  access: Access,
  table: Table,
  { unfiltered = [] }: CommonOptions = {},
): Reach {
  return { access, table, path: "", unfiltered, isVisible: true };
}

/** The rows that the rule, the finder's own `where` and the caller's all allow. Null for none. */
export async function allowedRows(
  access: Access,
  table: Table,
  options: CommonOptions,
  caller: unknown = options.narrowedBy,
): Promise<FilterTree | null> {
  const ruled = allOf(await access.visible(table), await finderFilter(access, table, options));
  if (caller === undefined) return ruled;
  const asked = checkedFilter(table, caller, "where");
  const at = reachOf(access, table, options);
  return allOf(ruled, asked && matching(await seeingOnlyVisible(at, filterOf(table, asked))));
}
