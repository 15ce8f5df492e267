import { asFields, type Fields } from "../../core/fields.ts";
import { fromModel } from "../../finder/origins.ts";
import type { Table } from "../../store/table/table.ts";

/** The same row, whose related rows are now known as their models', so that no other model's write takes one. */
export function withRelatedOrigins<Row extends Fields | null>(table: Table, row: Row): Row {
  for (const [name, { model }] of row ? Object.entries(table.relations) : []) {
    const related = row?.[name];
    if (!related) continue;
    for (const one of Array.isArray(related) ? related : [related])
      withRelatedOrigins(table.related(model), fromModel(model, asFields(one)));
  }
  return row;
}
