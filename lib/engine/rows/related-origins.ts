import { asFields, type Fields } from "../../core/fields.ts";
import { fromModel } from "../../finder/origins.ts";
import type { Table } from "../../store/table/table.ts";

/** The same row, whose related rows are now known as their models', so that no other model's write takes one. */
export function withRelatedOrigins<Row extends Fields | null>(table: Table, row: Row): Row {
  for (const [name, { model, list }] of row ? Object.entries(table.relations) : []) {
    const related = row?.[name];
    if (!related) continue;
    // Prisma 8's `combine` puts a list's rows in an object, beside a total.
    const rows =
      list && !Array.isArray(related) ? Object.values(related).filter(Array.isArray) : [related];
    for (const one of rows.flat())
      withRelatedOrigins(table.related(model), fromModel(model, asFields(one)));
  }
  return row;
}
