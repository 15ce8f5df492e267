import { own } from "../../core/fields.ts";
import { needsAt } from "../../routes/needs.ts";
import { takenApart } from "../../store/conditions.ts";
import { allOf } from "../../store/filter.ts";
import { withFields, type Included, type Selection } from "../../store/selection.ts";
import type { Visit } from "../visit.ts";
import { namesRevealedBy, seeingOnlyVisible } from "./caller-filter.ts";
import { refuseHiddenOrder } from "./order.ts";
import { arePublic, follow, isExempt, startAt, visibleAt, type Reach } from "./reach.ts";
import type { RequiredRelation } from "./required.ts";

/** A selection whose relations give only visible rows. */
interface RuledSelection {
  readonly selection: Selection;
  /** The Store takes no filter for these, so their rows are checked after the read. Outer ones come first. */
  readonly required: readonly RequiredRelation[];
  /** Whether any row may be left out or nulled. */
  readonly mayHide: boolean;
}

/** Holds each included relation and count to its model's rule, at any depth. The parents in the URL have been seen to. */
export async function underRules(visit: Visit, asked: Selection): Promise<RuledSelection> {
  const required: RequiredRelation[] = [];
  let mayHide = false;

  async function inSelection<S extends Selection>(at: Reach, selection: S): Promise<S> {
    const [relations, counts] = [{ ...selection.relations }, { ...selection.counts }];
    for (const each of [relations, counts])
      for (const [name, included] of Object.entries(each))
        each[name] = await inRelation(at, name, included);
    return { ...selection, relations, counts };
  }

  async function inRelation(from: Reach, name: string, included: Included): Promise<Included> {
    const related = follow(visit, from, name);
    const { table } = related;
    const { sortedBy = [], where } = included;
    if (arePublic(visit, table, namesRevealedBy(table, included))) return included;

    const isInUrl = Object.hasOwn(needsAt(visit.target.needs, stepsTo(from)).relations, name);
    const [isKnown, isFree] = [related.isVisible || isInUrl, isExempt(visit, related)];
    const visible = isKnown || isFree || (await visibleAt(visit, related, "included"));
    const isFiltered = takenApart(visible) !== true;
    const inside = { ...related, isVisible: isKnown || !isFree };
    mayHide ||= isFiltered || where !== undefined;
    await refuseHiddenOrder(visit, inside, sortedBy);
    if (isFiltered && included.startsAtRow) throw cursorRefusal(related);

    const narrowed = {
      ...included,
      where: where && (await seeingOnlyVisible(visit, inside, where)),
    };
    if (!isFiltered) return inSelection(inside, narrowed);
    const { list, nullable, foreignKey = {} } = own(from.table.relations, name) ?? {};
    if (list || nullable || table.database.filtersRequiredRelations)
      return inSelection(inside, { ...narrowed, where: allOf(visible, narrowed.where ?? true) });

    const key = Object.keys(foreignKey);
    const { selection, asAsked } = withFields(narrowed, key);
    required.push({ steps: stepsTo(related), table, key, visible, asAsked });
    return inSelection(inside, selection);
  }

  return { selection: await inSelection(startAt(visit.table), asked), required, mayHide };
}

const stepsTo = ({ path }: Reach) => (path ? path.split(".") : []);

function cursorRefusal({ table, path }: Reach): TypeError {
  return new TypeError(
    `${table.name}: a \`cursor\` in "${path}" could start at a row that the viewer can't see. Use \`where\`, or list these rows by a resource of their own.`,
  );
}
