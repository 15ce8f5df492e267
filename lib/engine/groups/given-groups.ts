import type { Fields } from "../../core/fields.ts";
import { withParents } from "./group-parents.ts";
import type { GroupVisit } from "./group-visit.ts";

const zones = /* @__PURE__ */ new WeakMap<object, string>();

/** The groups as a finder gives them out. A key does not hold the finder's time zone, so that is noted. */
export async function givenGroups(
  visit: GroupVisit,
  found: readonly (Fields | null)[],
  knownParent?: Fields,
): Promise<(Fields | null)[]> {
  const groups = await withParents(visit, found, knownParent);
  for (const group of groups) if (group && visit.timeZone) zones.set(group, visit.timeZone);
  return groups;
}

/** The zone in which a finder counted this group's rows, if it had one of its own. */
export function zoneOfGiven(group: unknown): string | undefined {
  return zones.get(Object(group));
}
