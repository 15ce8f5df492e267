import { asFields, mapValues, own } from "../../core/fields.ts";
import type { Needs } from "../../routes/needs.ts";
import {
  onlyFields,
  withFields,
  type Included,
  type Selection,
  type Widened,
} from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import { tableAt } from "../relations.ts";

/** A selection that also reads what the row's path needs. */
export function withNeeds<S extends Selection>(table: Table, asked: S, needs: Needs): Widened<S> {
  const ofRow = withFields(asked, needs.fields);
  if (!Object.keys(needs.relations).length) return ofRow;

  const relations = mapValues(needs.relations, (inner, name) => {
    const given = own(asked.relations, name);
    // What the caller did not ask for is read as narrowly as it can be.
    const start: Included = given ?? onlyFields([]);
    return { isAsked: Boolean(given), ...withNeeds(tableAt(table, [name]), start, inner) };
  });
  return {
    selection: {
      ...ofRow.selection,
      relations: { ...asked.relations, ...mapValues(relations, ({ selection }) => selection) },
    },
    asAsked(row) {
      const selected = { ...ofRow.asAsked(row) };
      for (const [name, { isAsked, asAsked }] of Object.entries(relations)) {
        if (!isAsked) delete selected[name];
        else if (selected[name]) selected[name] = asAsked(asFields(selected[name]));
      }
      return selected;
    },
  };
}

/** Only what is needed. */
export function onlyNeeds(table: Table, needs: Needs): Selection {
  return withNeeds(table, onlyFields([]), needs).selection;
}
