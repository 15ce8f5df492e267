import { asFields, own, type Fields } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";
import { fluentPathOf } from "../private/fluent-path.ts";
import { refuseNul } from "./nul-text.ts";
import { preparedArgs } from "./prepare.ts";
import { tagRows, untaggedSelection } from "./tags.ts";

/** What Prisma gives a `query` extension. */
export interface HookedQuery {
  readonly model: string;
  readonly operation: string;
  readonly args: Fields;
  readonly query: (args: Fields) => Promise<unknown>;
}

const RETURNS_ROWS = /^(find|create$|update$|upsert$|delete$)|AndReturn$/;

/** Runs around every query: attribute rules on the way in, tags on the way out. */
export function queryHook(tableFor: (model: string) => Table, tag: boolean) {
  return async (hooked: HookedQuery) => {
    const { model, operation, args, query } = hooked;
    const table = tableFor(model);
    const prepared = preparedArgs(table, operation, args);
    refuseNul(table, prepared);
    if (!tag || !RETURNS_ROWS.test(operation)) return query(prepared);

    const result = await query(untaggedSelection(table, prepared));
    const path = fluentPathOf(hooked);
    let of = table;
    let selection = args;
    for (let at = 0; at < path.length; at += 2) {
      const [selector = "", field = ""] = path.slice(at);
      const relation = own(of.relations, field);
      if (!relation) return result;
      of = of.related(relation.model);
      selection = asFields(asFields(selection[selector])[field]);
    }
    tagRows(of, selection, result);
    return result;
  };
}
