import { own } from "../../core/fields.ts";
import type { FinderTarget } from "../../finder/finder-types.ts";
import { along, bothNeeds, needing, needsAt, type Needs } from "../../routes/needs.ts";
import { allOf, anyOf, type Filter } from "../../store/filter.ts";
import type { Selection } from "../../store/selection.ts";
import { leadingTo, toOneRelation } from "../relations.ts";
import type { Visit } from "../visit.ts";
import { namesRevealedBy } from "./caller-filter.ts";
import { arePublic, follow, visibleAt, type Reach } from "./reach.ts";

/**
 * The rows whose URL shows nothing hidden: each parent in it is visible, or shows only public
 * fields. `asked` is the selection, which may show more of such a parent than the URL does.
 */
export function underVisibleParents(
  visit: Visit,
  at: Reach,
  target: Pick<FinderTarget, "parents" | "needs">,
  asked?: Selection,
): Promise<Filter> {
  return inParents(visit, at, spelledBy(target), asked);
}

/** The fields of the parents that a URL spells, also where the row's foreign key holds them all. */
function spelledBy({ parents, needs }: Pick<FinderTarget, "parents" | "needs">): Needs {
  let [spelled, path]: [Needs, string[]] = [needs, []];
  for (const { identity, through } of parents) {
    path = [...path, ...through];
    if (!needsAt(needs, path).fields.length)
      spelled = bothNeeds(spelled, along(path, needing(identity.fields)));
  }
  return spelled;
}

async function inParents(
  visit: Visit,
  at: Reach,
  { relations }: Needs,
  asked?: Selection,
): Promise<Filter> {
  const filters: Filter[] = [];
  for (const [name, spelled] of Object.entries(relations)) {
    const { nullable } = toOneRelation(at.table, name);
    const parent = follow(visit, at, name);
    const included = asked && own(asked.relations, name);
    const shown = [...spelled.fields, ...(included ? namesRevealedBy(parent.table, included) : [])];
    const isOpen = parent.isVisible || !shown.length || arePublic(visit, parent.table, shown);
    const filter = allOf(
      isOpen || (await visibleAt(visit, parent, "a parent in a URL")),
      await inParents(
        visit,
        { ...parent, isVisible: parent.isVisible || !isOpen },
        spelled,
        included,
      ),
    );
    if (filter === true) continue;
    // A row with no parent shows none, and can still be found by its key.
    const orphans = Boolean(nullable) && ({ kind: "unrelated", name } as const);
    filters.push(anyOf(orphans, leadingTo(at.table, [name], filter)));
  }
  return allOf(...filters);
}
