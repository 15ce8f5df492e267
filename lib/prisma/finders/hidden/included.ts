import { asFields, own, type Fields } from "../../../core/fields.ts";
import { checkWhere } from "../../../model/arguments.ts";
import { needsAt, type Needs } from "../../../routes/needs.ts";
import type { Args } from "../../client/delegate.ts";
import { selecting } from "../../table/selection.ts";
import { anyColumn, closed, narrowedOnce, noRow } from "../../table/where.ts";
import { conditionOf } from "../condition.ts";
import { filterOf } from "../filter-tree.ts";
import { argsOf, namesReadBy, namesShownBy, statedIn } from "./asked.ts";
import { seeingOnlyVisible } from "./caller-filter.ts";
import { refuseHiddenOrder } from "./order.ts";
import { arePublic, follow, isExempt, visibleAt, type Reach } from "./reach.ts";
import type { RequiredRelation } from "./required.ts";

/** A selection whose relations give only visible rows. */
export interface Included {
  readonly args: Args;
  /** Prisma takes no filter for these, so their rows are checked after the read. Outer ones come first. */
  readonly required: readonly RequiredRelation[];
  /** Whether any row may be left out or nulled. */
  readonly mayHide: boolean;
}

/** Holds each included relation and count to its model's rule, at any depth. The parents in `needs` have been seen to. */
export async function underRules(top: Reach, selection: Args, needs: Needs): Promise<Included> {
  const required: RequiredRelation[] = [];
  let mayHide = false;

  async function inSelection(at: Reach, args: Args, isCount = false): Promise<Args> {
    const property = args.select ? "select" : "include";
    const asked = { ...asFields(args[property]) };
    for (const [name, given] of statedIn(asked)) {
      if (own(at.table.relations, name)) asked[name] = await inRelation(at, name, given, isCount);
      else if (name === "_count") asked[name] = await inCounts(at, given);
    }
    return args[property] ? { ...args, [property]: asked } : args;
  }

  /** `_count: true` counts every list, so each must be named to be filtered. */
  function inCounts(at: Reach, given: unknown) {
    const lists = Object.entries(at.table.relations).filter(([, { list }]) => list);
    const { select = Object.fromEntries(lists.map(([name]) => [name, true])) } = argsOf(given);
    return Object.keys(select).length ? inSelection(at, { select }, true) : given;
  }

  async function inRelation(from: Reach, name: string, given: unknown, isCount: boolean) {
    const related = follow(from, name);
    const { table, path } = related;
    const { list, nullable, foreignKey = {} } = own(from.table.relations, name) ?? {};
    const asked = argsOf(given);
    checkWhere(table.name, asked.where, `${path}.where`);
    const names = [...(isCount ? [] : namesShownBy(table, asked)), ...namesReadBy(table, asked)];
    if (arePublic(related, names)) return given;

    const isKnown =
      related.isVisible || Object.hasOwn(needsAt(needs, stepsTo(from)).relations, name);
    const visible = isKnown || isExempt(related) ? undefined : await visibleAt(related, "included");
    const isFiltered = visible !== undefined && conditionOf(table, visible) !== true;
    const inside = { ...related, isVisible: isKnown || !isExempt(related) };
    mayHide ||= isFiltered || asked.where !== undefined;
    await refuseHiddenOrder(inside, asked.orderBy);
    if (isFiltered && asked.cursor) throw cursorRefusal(related);

    const where = asked.where && (await seeingOnlyVisible(inside, closed(table, asked.where)));
    const args = { ...asked, ...(where && { where }) };
    if (!isFiltered) return orTrue(await inSelection(inside, args));
    if (list || nullable) {
      const filter = visible
        ? narrowedOnce(where, filterOf(table, visible))
        : noRow([anyColumn(table)]);
      return inSelection(inside, { ...args, where: filter });
    }
    const key = Object.keys(foreignKey);
    const { model } = related.access.modelOf(table.name);
    const keyed = selecting(
      model,
      args,
      key.map((field) => ({ field })),
    );
    required.push({ steps: stepsTo(related), table, key, visible, asAsked: keyed.asAsked });
    return inSelection(inside, keyed.args);
  }

  return { args: await inSelection(top, selection), required, mayHide };
}

const stepsTo = ({ path }: Reach) => (path ? path.split(".") : []);
const orTrue = (args: Fields) => (Object.keys(args).length ? args : true);

function cursorRefusal({ table, path }: Reach): TypeError {
  return new TypeError(
    `${table.name}: a \`cursor\` in "${path}" could start at a row that the viewer can't see. Use \`where\`, or list these rows by a resource of their own.`,
  );
}

/** Throws for a path that names no relation. */
export function checkUnfiltered({ table: top, unfiltered }: Reach): void {
  for (const path of unfiltered)
    path.split(".").reduce((table, name) => {
      const relation = own(table.relations, name);
      if (relation) return table.related(relation.model);
      throw new TypeError(
        `${top.name}: \`unfiltered\` names "${path}", and ${table.name} has no relation "${name}". It has: ${Object.keys(table.relations).join(", ") || "none"}.`,
      );
    }, top);
}
