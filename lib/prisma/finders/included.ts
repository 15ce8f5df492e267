import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import { checkWhere, isSkip } from "../../model/arguments.ts";
import type { RelationDescription } from "../../model/schema-description.ts";
import type { Intent } from "../../resource/finder-types.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import type { Table } from "../table/table.ts";
import { anyColumn, narrowed, noRow } from "../table/where.ts";
import type { Access } from "./access.ts";
import { filterOf } from "./filter-tree.ts";

/**
 * The selection with each included list and `_count` held to the related model's rule, at any depth.
 * A row that is found for a write is read as asked, since `authorize` must see hidden children too.
 */
export async function withRelatedRules(
  access: Access,
  { model, table: top }: { model: Delegate; table: Table },
  selection: Args,
  unfiltered: readonly string[],
  intent: Intent,
): Promise<Args> {
  async function inSelection(table: Table, args: Args, at: string): Promise<Args> {
    const property = args.select ? "select" : "include";
    if (!isPlainObject(args[property])) return args;
    const asked = { ...args[property] };
    for (const [name, given] of Object.entries(asked)) {
      if (!given || isSkip(given)) continue;
      const relation = own(table.relations, name);
      if (relation)
        asked[name] = await inRelation(table.related(relation.model), relation, given, at + name);
      else if (name === "_count") asked[name] = await inCounts(table, given, at);
    }
    return { ...args, [property]: asked };
  }

  async function inRelation(
    table: Table,
    relation: RelationDescription,
    given: unknown,
    path: string,
  ) {
    const args = isPlainObject(given) ? await inSelection(table, given, `${path}.`) : undefined;
    checkWhere(table.name, args?.where, `${path}.where`);
    if (!relation.list || unfiltered.includes(path)) return args ?? given;
    const visible = await access.visible(table, intent);
    const filter = visible && filterOf(table, visible);
    if (filter && !Object.keys(filter).length) return args ?? given;
    const own = isSkip(args?.where) ? undefined : args?.where;
    return { ...args, where: filter ? narrowed(model, own, filter) : noRow([anyColumn(table)]) };
  }

  /** `_count: true` counts every list, so each must be named to be filtered. */
  function inCounts(table: Table, given: unknown, at: string) {
    const lists = Object.entries(table.relations).flatMap(([name, { list }]) =>
      list ? [[name, true]] : [],
    );
    const select: Fields = Object(asFields(given).select ?? Object.fromEntries(lists));
    return Object.keys(select).length ? inSelection(table, { select }, at) : given;
  }

  unfiltered.forEach((path) => checkPath(top, path));
  return intent === "write" ? selection : inSelection(top, selection, "");
}

function checkPath(top: Table, path: string): void {
  path.split(".").reduce((table, name) => {
    const relation = own(table.relations, name);
    if (relation) return table.related(relation.model);
    throw new TypeError(
      `${top.name}: \`unfiltered\` names "${path}", and ${table.name} has no relation "${name}". It has: ${Object.keys(table.relations).join(", ") || "none"}.`,
    );
  }, top);
}
