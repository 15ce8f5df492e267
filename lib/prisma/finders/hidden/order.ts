import { own } from "../../../core/fields.ts";
import { listOf } from "../../../model/arguments.ts";
import { conditionOf } from "../condition.ts";
import { inheritsOnlyThrough } from "../rules.ts";
import { statedIn } from "./asked.ts";
import { arePublic, follow, isExempt, visibleAt, type Reach } from "./reach.ts";

/** Prisma can't filter the rows that it sorts by, so an order by a relation must be unable to read a hidden one. */
export async function refuseHiddenOrder(at: Reach, orderBy: unknown): Promise<void> {
  for (const [name, inner] of listOf(orderBy).flatMap(statedIn)) {
    const relation = own(at.table.relations, name);
    if (!relation) continue;
    const related = follow(at, name);
    const names = relation.list ? [] : statedIn(inner).map(([field]) => field);
    if (arePublic(related, names)) continue;
    const isVisible = !isExempt(related) && (await isWhollyVisible(at, related));
    if (!isVisible && !isExempt(related))
      throw new TypeError(
        `${at.table.name}: an order by "${name}" would depend on rows of ${related.table.name} that the viewer can't see. Sort by a public field or in your own code, or add "${related.path}" to the finder's \`unfiltered\`.`,
      );
    if (!relation.list) await refuseHiddenOrder({ ...related, isVisible }, inner);
  }
}

async function isWhollyVisible(parent: Reach, related: Reach): Promise<boolean> {
  if (related.isVisible) return true;
  // Children that are seen with their parent, if only one relation joins the two models.
  const [only, another] = Object.entries(related.table.relations).filter(
    ([, { model }]) => model === parent.table.name,
  );
  const through = inheritsOnlyThrough(related.access.setup.rules, related.table);
  if (parent.isVisible && only && !another && only[0] === through) return true;
  return conditionOf(related.table, await visibleAt(related, "sorted by")) === true;
}
