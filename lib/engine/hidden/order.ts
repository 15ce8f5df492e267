import { own } from "../../core/fields.ts";
import { takenApart } from "../../store/conditions.ts";
import type { SortedField } from "../../store/selection.ts";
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
  const [only, another] = Object.entries(related.table.relations).filter(
    ([, { model }]) => model === parent.table.name,
  );
  const through = inheritsOnlyThrough(visit.rules, related.table);
  if (parent.isVisible && only && !another && only[0] === through) return true;
  return takenApart(await visibleAt(visit, related, "sorted by")) === true;
}
