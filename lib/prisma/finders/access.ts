import type { Fields } from "../../core/fields.ts";
import type { FinderContext, Intent } from "../../resource/finder-types.ts";
import { modelOf, type Table } from "../table/table.ts";
import { allOf, type FilterTree } from "./filter-tree.ts";
import { checkedFilter, visibleTo } from "./rules.ts";
import type { Setup } from "./setup.ts";

/** One lookup's way into the database: its client, and the rules as they apply to its viewer. */
export type Access = Awaited<ReturnType<typeof accessFor>>;

/** A viewer that the context names, even an undefined one, is never replaced by the session's. */
export async function accessFor(
  setup: Setup,
  given: FinderContext = { params: {}, intent: "read" },
) {
  const who = setup.viewer
    ? { viewer: "viewer" in given ? given.viewer : await setup.viewer() }
    : {};
  const context = { ...given, ...who };
  const db = await setup.client(who);
  const visible = {
    read: visibleTo(setup.rules, { ...who, intent: "read" }),
    write: visibleTo(setup.rules, { ...who, intent: "write" }),
  };
  return {
    setup,
    db,
    context,
    modelOf: (name: string) => modelOf(db, name),
    /** The rows that a model's rule allows. Each rule runs once. */
    visible: (table: Table, intent: Intent = context.intent) =>
      visible[intent === "write" ? "write" : "read"](table),
  };
}

/** What the options of a row finder and of a group finder have in common. */
export interface CommonOptions {
  readonly where?: Fields | null | ((context: FinderContext) => unknown);
  readonly sorts?: Readonly<Record<string, unknown>>;
}

/** The rows that the finder's own `where` allows. Null for none. */
export async function finderFilter(
  { context }: Access,
  table: Table,
  { where = {} }: CommonOptions,
) {
  return checkedFilter(table, typeof where === "function" ? await where(context) : where, "where");
}

/** The rows that the rule, the finder's own `where` and the caller's all allow. Null for none. */
export async function allowedRows(
  access: Access,
  table: Table,
  options: CommonOptions,
  caller: unknown = {},
): Promise<FilterTree | null> {
  return allOf(
    await access.visible(table),
    await finderFilter(access, table, options),
    checkedFilter(table, caller, "where"),
  );
}
