import { present } from "../../core/errors.ts";
import type { FinderTarget } from "../../finder/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { allOf } from "../../store/filter.ts";
import { onlyFields } from "../../store/selection.ts";
import { isSameValue } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { arePublic } from "../hidden/reach.ts";
import { firstRow } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { resolveLevel, type Resolved, type UrlLevel } from "./resolve-level.ts";

// After a miss, each level of the URL is resolved in turn, from the outermost parent down. This reads
// past the rules, and only to learn keys: the finder then reads the row that is found, under its rule.

/** The row that the address once named. False if the address names a live row, hidden or not. */
export async function movedRow(
  visit: Visit,
  table: Table,
  route: Pick<FinderTarget, "identity" | "parents">,
  address: Address,
): Promise<Resolved | null | false> {
  const levels = levelsOfAddress(table, route, address);
  if (!visit.history && !levels.some((level) => level.table.attributes)) return null;

  const passed: [UrlLevel, Resolved][] = [];
  for (const level of levels) {
    const [, above] = passed.at(-1) ?? [];
    const named = [
      level.table.name,
      level.identity.fields,
      level.key,
      level.parent?.through,
      above,
    ];
    const resolved = await visit.once(named, () => resolveLevel(visit, level, above));
    if (!resolved) return resolved;
    // The finder checks the parents that the row has today. Those that it has left are checked here.
    if (hasLeft(level, resolved, above) && !(await mayAllBeNamed(visit, passed))) return false;
    passed.push([level, resolved]);
  }
  return passed.some(([, { hasMoved }]) => hasMoved) && present(passed.at(-1))[1];
}

/** From the outermost parent down to the row itself. */
function levelsOfAddress(
  table: Table,
  { identity, parents }: Pick<FinderTarget, "identity" | "parents">,
  address: Address,
): UrlLevel[] {
  const ofParents = parents.map((parent, at) => ({
    table: table.related(parent.identity.name),
    identity: parent.identity,
    key: address.parents[at] ?? {},
    parent: parents[at + 1],
  }));
  return [{ table, identity, key: address.key, parent: parents[0] }, ...ofParents].reverse();
}

function hasLeft({ parent }: UrlLevel, { row }: Resolved, above: Resolved | undefined): boolean {
  const held = Object.entries(parent?.fields ?? {});
  return held.some(([field, there]) => !isSameValue(row[field], above?.row[there]));
}

/** Whether each of these rows is visible, or is named by public fields. */
async function mayAllBeNamed(visit: Visit, levels: readonly [UrlLevel, Resolved][]) {
  for (const [{ table, key }, { filter }] of levels) {
    if (arePublic(visit, table, Object.keys(key))) continue;
    const where = allOf(filter, await visit.allowedFor(table, "read"));
    if (!(await firstRow(visit.store, { table, where, selection: onlyFields([]) }))) return false;
  }
  return true;
}
