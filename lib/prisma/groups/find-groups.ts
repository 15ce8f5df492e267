import type { Fields } from "../../core/fields.ts";
import type { Period } from "../../groups/definition.ts";
import { matchKeys } from "../reads/match-keys.ts";
import type { Key } from "../table/keys.ts";
import { readLimits } from "../table/limits.ts";
import type { View } from "./view.ts";

/** One entry for each key, from one query for each period. */
export async function findGroups(view: View, keys: readonly Fields[]): Promise<(Fields | null)[]> {
  const { definition, model, table, columns, where } = view;
  const byPeriod = new Map<Period, Map<number, Key>>();
  for (const [at, fields] of keys.entries()) {
    const position = view.locate(fields);
    if (!position) continue;
    const asked = byPeriod.get(position.period) ?? new Map<number, Key>();
    byPeriod.set(position.period, asked.set(at, position.key));
  }

  const groups: (Fields | null)[] = keys.map(() => null);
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
