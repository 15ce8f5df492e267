import { asFields, own, type Fields } from "../../core/fields.ts";
import type { Table } from "../table/table.ts";
import { refuseNul } from "./nul-text.ts";
import { preparedArgs } from "./prepare.ts";
import { tagRows, untaggedSelection } from "./tags.ts";

interface Operation {
  readonly model: string;
  readonly operation: string;
  readonly args: Fields;
  readonly query: (args: Fields) => Promise<unknown>;
  /** Private to Prisma; a test pins it. */
  readonly __internalParams?: { readonly dataPath?: readonly string[] };
}

const RETURNS_ROWS = /^(find|create$|update$|upsert$|delete$)|AndReturn$/;

/** Runs around every query: attribute rules on the way in, tags on the way out. */
export function queryHook(tableFor: (model: string) => Table, tag: boolean) {
  return async ({ model, operation, args, query, __internalParams }: Operation) => {
    const table = tableFor(model);
    const prepared = preparedArgs(table, operation, args);
    refuseNul(table, prepared);
    if (!tag || !RETURNS_ROWS.test(operation)) return query(prepared);

    const result = await query(untaggedSelection(table, prepared));
    // `findUnique().store()` arrives under the product's name, with the path ["select", "store"].
    const path = __internalParams?.dataPath ?? [];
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
