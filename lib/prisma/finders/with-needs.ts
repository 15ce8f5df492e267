import { asFields, isPlainObject, mapValues, type Fields } from "../../core/fields.ts";
import type { Needs } from "../../routes/needs.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { selecting } from "../table/selection.ts";
import type { Table } from "../table/table.ts";
import { tableAt } from "./filter-tree.ts";

export interface Widened {
  readonly args: Args;
  /** Takes what was added out of a row again. */
  asSelected(this: void, row: Fields): Fields;
}

/** A selection that also reads what the row's path needs. */
export function withNeeds(model: Delegate, table: Table, args: Args, needs: Needs): Widened {
  const own = selecting(
    model,
    args,
    needs.fields.map((field) => ({ field })),
    table.name,
  );
  const property = args.select ? "select" : "include";
  const asked = asFields(own.args[property]);

  const relations = mapValues(needs.relations, (inner, name) => {
    const given = asked[name];
    const related = tableAt(table, [name]);
    // What the caller did not ask for is read as narrowly as it can be.
    const start = given ? argsOf(given) : { select: {} };
    return { isAsked: Boolean(given), ...withNeeds(model, related, start, inner) };
  });
  if (!Object.keys(relations).length) return { args: own.args, asSelected: own.asAsked };

  return {
    args: {
      ...own.args,
      [property]: { ...asked, ...mapValues(relations, (relation) => relation.args) },
    },
    asSelected(row) {
      const selected = { ...own.asAsked(row) };
      for (const [name, { isAsked, asSelected }] of Object.entries(relations)) {
        if (!isAsked) delete selected[name];
        else if (selected[name]) selected[name] = asSelected(asFields(selected[name]));
      }
      return selected;
    },
  };
}

function argsOf(relation: unknown): Args {
  return isPlainObject(relation) ? relation : {};
}
