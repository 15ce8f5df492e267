import { asFields, type Fields } from "../../core/fields.ts";
import { keyFields, untyped } from "../../core/identity.ts";
import type { ListRequest, Neighbours } from "../../finder/finder-types.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import { onlyFields } from "../../store/selection.ts";
import { neighboursOf } from "../paging/pager.ts";
import { equalToValues, rowsAt } from "../rows/address.ts";
import { allowedRows } from "../rows/allowed.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { firstRow, orNothing } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { listedRows } from "./listed-rows.ts";

/** The allowed rows on either side of one. They take their parents from it. */
export async function neighbourRows(
  visit: Visit,
  row: Fields,
  request: Omit<ListRequest, "cursor">,
): Promise<Neighbours> {
  const { table, target } = visit;
  refuseUnknown(table.name, request.options, ["where", "select", "include"]);
  const siblings = rowsAt(table, target.parents, request.address, true);
  const through = target.parents[0]?.through;
  const parent = through && {
    through,
    row: through.reduce((from, name) => asFields(from[name]), row),
  };
  const allowed = allOf(siblings, await allowedRows(visit, request.options.where));
  const { sorted, shown, isByParent } = await listedRows(visit, allowed, request, parent);

  // A related row's values are always read under the rule.
  const placed = await (isByParent
    ? orNothing(visit.store, sorted.find(withKeyOf(visit, row)))
    : valuesOfRow(
        visit,
        row,
        siblings,
        sorted.columns.map(({ field }) => field),
      ));
  const found = placed && (await neighboursOf(sorted, placed));
  const beside = [found?.previous, found?.next];
  const rowsBeside = await shown(beside.filter((one) => one != null));
  const [previous = null, next = null] = beside.map((one) => one && rowsBeside.shift());
  return { previous, next };
}

/** The row's values in these fields. If it was read without some, it is found again under the rule. */
async function valuesOfRow(visit: Visit, row: Fields, siblings: Filter, fields: readonly string[]) {
  const { store, table } = visit;
  const had = storedFields(store, row, fields);
  if (fields.every((field) => Object.hasOwn(had, field))) return had;
  const where = allOf(withKeyOf(visit, row), siblings, await allowedRows(visit));
  return firstRow(store, { table, where, selection: onlyFields(fields) });
}

function withKeyOf({ store, table, target: { identity }, options }: Visit, row: Fields): Filter {
  const key = keyFields(untyped(identity), storedFields(store, row, identity.fields));
  return equalToValues(table, key, options.nulls);
}
