import { asFields, own } from "../../../core/fields.ts";
import type { FinderTarget } from "../../../finder/finder-types.ts";
import { bothNeeds, along, needing, needsAt, type Needs } from "../../../routes/needs.ts";
import type { Args } from "../../client/delegate.ts";
import {
  allOf,
  EVERY_ROW,
  filterOf,
  leadingTo,
  leadsToRow,
  matching,
  toOneRelation,
} from "../filter-tree.ts";
import type { FilterTree } from "../filter-tree.ts";
import { argsOf, namesShownBy } from "./asked.ts";
import { arePublic, follow, visibleAt, type Reach } from "./reach.ts";

/**
 * The rows whose URL shows nothing hidden: each parent in it is visible, or shows only public
 * fields. `asked` is the selection, which may show more of such a parent than the URL does.
 */
export function underVisibleParents(
  at: Reach,
  target: Pick<FinderTarget, "parents" | "needs">,
  asked: Args = {},
): Promise<FilterTree | null> {
  return inParents(at, spelledBy(target), asked);
}

/** The fields of the parents that a URL spells, also where the row's foreign key holds them all. */
export function spelledBy({ parents, needs }: Pick<FinderTarget, "parents" | "needs">): Needs {
  let [spelled, path]: [Needs, string[]] = [needs, []];
  for (const { identity, through } of parents) {
    path = [...path, ...through];
    if (!needsAt(needs, path).fields.length)
      spelled = bothNeeds(spelled, along(path, needing(identity.fields)));
  }
  return spelled;
}

async function inParents(at: Reach, { relations }: Needs, asked: Args): Promise<FilterTree | null> {
  const trees: (FilterTree | null)[] = [];
  for (const [name, spelled] of Object.entries(relations)) {
    const { nullable } = toOneRelation(at.table, name);
    const parent = follow(at, name);
    const given = own(asFields(asked.select ?? asked.include), name);
    const shown = [...spelled.fields, ...(given ? namesShownBy(parent.table, argsOf(given)) : [])];
    const isOpen = parent.isVisible || !shown.length || arePublic(parent, shown);
    const tree = allOf(
      isOpen ? EVERY_ROW : await visibleAt(parent, "a parent in a URL"),
      await inParents(
        { ...parent, isVisible: parent.isVisible || !isOpen },
        spelled,
        argsOf(given),
      ),
    );
    if (tree && !tree.conditions.length && !tree.relations.size) continue;
    const under = tree && leadingTo([name], tree);
    // A row with no parent shows none, and can still be found by its key.
    const orphans = { [name]: leadsToRow(at.table, name, false) };
    trees.push(
      nullable ? matching({ OR: [orphans, ...(under ? [filterOf(at.table, under)] : [])] }) : under,
    );
  }
  return allOf(...trees);
}
