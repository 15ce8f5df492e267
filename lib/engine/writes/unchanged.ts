import { asFields, own } from "../../core/fields.ts";
import type { WriteRequest } from "../../finder/finder-types.ts";
import { allOf, type Equality, type Filter } from "../../store/filter.ts";
import type { Store } from "../../store/store.ts";
import type { Table } from "../../store/table/table.ts";
import { storedFields } from "../rows/hidden-keys.ts";

/** A filter for the row while these fields keep the values that it was read with. */
export function stillHaving(
  store: Store,
  table: Table,
  { row, fields }: NonNullable<WriteRequest["unchanged"]>,
): Filter {
  const read = [...new Set(fields.map((path) => path.split(".")[0] ?? ""))];
  const isStored = (field: string) => own(table.columns, field) ?? own(table.relations, field);
  // The client may have computed a field from any of the row's columns.
  const mayBeSource = (field: string) =>
    own(table.columns, field) && !isNullJson(table, field, row[field]);
  const sources = read.every(isStored) ? [] : Object.keys(row).filter(mayBeSource);
  const held = storedFields(store, row, [...read.filter(isStored), ...sources]);

  const conditions = Object.entries(held).map(([name, value]): Filter => {
    const relation = own(table.relations, name);
    if (!relation) return stillInColumn(table, name, value);
    // A list's rows are not this row's to change, so no write of it can spend them.
    if (relation.list) return true;
    if (!value) return { kind: "unrelated", name };
    const inside = fields.flatMap((path) =>
      path.startsWith(`${name}.`) ? path.slice(name.length + 1) : [],
    );
    const filter = stillHaving(store, table.related(relation.model), {
      row: asFields(value),
      fields: inside,
    });
    return { kind: "related", name, filter };
  });
  return allOf(...conditions);
}

function isNullJson({ columns }: Table, field: string, value: unknown): boolean {
  return value === null && own(columns, field)?.kind === "json";
}

function stillInColumn(table: Table, column: string, value: unknown): Equality {
  if (!isNullJson(table, column, value)) return { kind: "equal", column, value, isAsRead: true };
  throw new TypeError(
    `${table.name}: a link's state reads the Json column "${column}", and no write can test that it is still null. Keep the state in plain columns.`,
  );
}
