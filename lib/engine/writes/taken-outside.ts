import { own, type Fields } from "../../core/fields.ts";
import { columnsOfTest, isOfRelation, replaced } from "../../store/conditions.ts";
import { allOf, type Condition } from "../../store/filter.ts";
import { readKey, type Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import { findAmong } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";

// Where only the written row can answer a test, a taken key would stop the write before it is asked,
// and so tell of a row in another tenant. But the row that has the key answers any test of the key.

/** For each proposed row, whether a stored row has one of its keys and shows that key to fail the condition. */
export async function takenOutside(
  visit: Visit,
  proposed: readonly Fields[],
  condition: Condition,
) {
  const { table } = visit;
  const isOutside = proposed.map(() => false);
  for (const [name, fields] of Object.entries(table.keys)) {
    const ofKey = replaced(condition, (test) => {
      const isOfKey = columnsOfTest(table, test).every((field) => fields.includes(field));
      return !isOfRelation(test) && isOfKey ? test : true;
    });
    if (ofKey === true) continue;
    const whole = table.uniqueKey(name);
    const uniqueKey = { ...whole, columns: whole.keyColumns };
    const keys = { uniqueKey, keys: proposed.map((row) => keyOfProposed(uniqueKey, row)) };
    const { covered } = uniqueKey;
    const taken = await findAmong(visit, keys, covered);
    const meeting = taken.some(Boolean) ? await findAmong(visit, keys, allOf(covered, ofKey)) : [];
    for (const [at, row] of taken.entries()) isOutside[at] ||= row !== null && !meeting[at];
  }
  return isOutside;
}

/** Null if a part of it is null, or is left to the database. */
export function keyOfProposed(uniqueKey: UniqueKey, proposed: Fields): Key | null {
  const isWhole = uniqueKey.columns.every(({ field }) => own(proposed, field) != null);
  return isWhole ? readKey(uniqueKey, proposed) : null;
}
