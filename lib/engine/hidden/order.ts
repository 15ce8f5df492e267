import { own } from "../../core/fields.ts";
import { takenApart } from "../../store/conditions.ts";
import type { SortedField } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import { inheritsOnlyThrough } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";
import { arePublic, follow, isExempt, visibleAt, type Reach } from "./reach.ts";

/** The rows that an include is sorted by can't be filtered, so an order by a relation must be unable to read a hidden one. */
export async function refuseHiddenOrder(
  visit: Visit,
  at: Reach,
  order: readonly SortedField[],
): Promise<void> {
  for (const { name, inside } of order) {
    const relation = own(at.table.relations, name);
    if (!relation) continue;
    const related = follow(visit, at, name);
    const names = relation.list ? [] : inside.map((field) => field.name);
    if (arePublic(visit, related.table, names)) continue;
    const isVisible = !isExempt(visit, related) && (await isWhollyVisible(visit, at, related));
    if (!isVisible && !isExempt(visit, related))
      throw new TypeError(
        `${at.table.name}: an order by "${name}" would depend on rows of ${related.table.name} that the viewer can't see. Sort by a public field or in your own code, or add "${related.path}" to the finder's \`unfiltered\`.`,
      );
    if (!relation.list) await refuseHiddenOrder(visit, { ...related, isVisible }, inside);
  }
}

async function isWhollyVisible(visit: Visit, parent: Reach, related: Reach): Promise<boolean> {
  if (related.isVisible) return true;
  // Children that are seen with their parent, if only one relation joins the two models.
  const through = inheritsOnlyThrough(visit.rules, related.table);
  const [back, another] = relationsTo(related.table, parent.table);
  const isDirect = relationsTo(parent.table, related.table).every(([, one]) => !one.hasJoinTable);
  if (parent.isVisible && back && !another && back[0] === through && isDirect) return true;
  return takenApart(await visibleAt(visit, related, "sorted by")) === true;
}

const relationsTo = ({ relations }: Table, { name }: Table) =>
  Object.entries(relations).filter(([, { model }]) => model === name);
