import type { Fields } from "../../core/fields.ts";
import type { Period } from "../../groups/definition.ts";
import type { GroupPosition } from "../../store/groups.ts";
import type { Key } from "../../store/table/keys.ts";
import { matchKeys } from "../reads/match-keys.ts";
import { readLimits } from "../table/limits.ts";
import type { View } from "./view.ts";

/** One entry for each position, from one query for each period. */
export async function groupsAt(
  view: View,
  positions: readonly (GroupPosition | undefined)[],
): Promise<(Fields | null)[]> {
  const { definition, model, table, columns, where } = view;
  const byPeriod = new Map<Period, Map<number, Key>>();
  for (const [at, position] of positions.entries()) {
    if (!position) continue;
    const asked = byPeriod.get(position.period) ?? new Map<number, Key>();
    byPeriod.set(position.period, asked.set(at, position.key));
  }

  const groups: (Fields | null)[] = positions.map(() => null);
  const limits = readLimits(model, table, { where });
  for (const [period, asked] of byPeriod) {
    const fetch = (filter: Fields) => view.resultsIn(period, filter);
    const results = await matchKeys(
      { name: definition.group.name, table, columns, limits, fetch },
      [...asked.values()],
    );
    for (const [index, at] of [...asked.keys()].entries()) {
      const result = results[index];
      groups[at] = result ? view.toFound(period, result).group : null;
    }
  }
  return groups;
}
