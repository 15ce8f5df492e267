import type { Fields } from "../../core/fields.ts";
import { periodByPeriod, type GroupPosition } from "../../store/groups.ts";
import { matchKeys } from "../../store/match-keys.ts";
import { searchBy } from "../reads/search.ts";
import { readLimits } from "../table/limits.ts";
import type { View } from "./view.ts";

/** One entry for each position, from one query for each period. */
export function groupsAt(
  view: View,
  positions: readonly (GroupPosition | undefined)[],
): Promise<(Fields | null)[]> {
  const { definition, model, table, columns, where } = view;
  const limits = readLimits(model, table, { where });
  return periodByPeriod(positions, async (period, keys) => {
    const search = searchBy(table, columns, limits, (filter) => view.resultsIn(period, filter));
    const results = await matchKeys({ ...search, name: definition.group.name }, keys);
    return results.map((result) => result && view.toFound(period, result).group);
  });
}
