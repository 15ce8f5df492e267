import { purposeOf } from "../../finder/purpose.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import { seeingOnlyVisible } from "../hidden/caller-filter.ts";
import { startAt } from "../hidden/reach.ts";
import { filterOrNone } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";
import { equalToValues } from "./address.ts";

// Which rows a finder may give.

/** Those that the rule allows, for what this visit wants them. */
export function byRule({ allowedFor, table, context }: Visit): Promise<Filter> {
  return allowedFor(table, purposeOf(context));
}

/** Those that have the values of the resource's `scope`. */
export function byScope({ table, context }: Visit): Filter {
  return equalToValues(table, context.scope ?? {}, true);
}

/** Those that the finder's own `where` allows. */
export async function byFinder({ store, table, options, context }: Visit): Promise<Filter> {
  const { where } = options;
  if (where === undefined) return true;
  return filterOrNone(
    store,
    table,
    typeof where === "function" ? await where(context) : where,
    "where",
  );
}

/** Those that a caller's `where` would find if there were no hidden rows. */
export async function byCaller(visit: Visit, where = visit.options.narrowedBy): Promise<Filter> {
  if (where === undefined) return true;
  const { store, table } = visit;
  return seeingOnlyVisible(visit, startAt(table), filterOrNone(store, table, where, "where"));
}

/** Those that all four allow. */
export async function allowedRows(visit: Visit, where?: unknown): Promise<Filter> {
  return allOf(
    byScope(visit),
    await byRule(visit),
    await byFinder(visit),
    await byCaller(visit, where),
  );
}
