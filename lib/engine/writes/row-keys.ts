import type { Fields } from "../../core/fields.ts";
import { checkedSource } from "../../core/identity.ts";
import { originOf } from "../../finder/origins.ts";
import type { RowKeys } from "../../store/reads.ts";
import { readKey } from "../../store/table/keys.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { anchorOf, keyFieldsOf } from "../../store/table/unique-keys.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import type { Visit } from "../visit.ts";

/** By the primary key, unless history names one that outlasts it. Rows that lack it go by another that they have. */
export function keysOfGiven(
  { store, table }: Visit,
  lasting: UniqueKey | undefined,
  given: readonly Fields[],
): RowKeys {
  const anchor = anchorOf(table);
  const fields = [...keyFieldsOf(table), ...anchor.columns.map(({ field }) => field)];
  const rows = given.map((row) => {
    checkedSource(table.name, anchor.identity.fields, row);
    refuseOtherModel(table, row);
    return storedFields(store, row, fields);
  });
  const isKnown = ({ field }: { field: string }) => rows.every((row) => row[field] != null);
  const others = Object.keys(table.keys).map((name) => table.uniqueKey(name));
  const chosen =
    [lasting, anchor, ...others].find(
      (one) => one && !one.isPartial && one.keyColumns.every(isKnown),
    ) ?? anchor;
  const columns = chosen.columns.filter((one) => chosen.keyColumns.includes(one) || isKnown(one));
  return keysBy({ ...chosen, columns }, rows);
}

/** Of rows that the write has read. */
export function keysOfStored(table: Table, rows: readonly Fields[]): RowKeys {
  return keysBy(anchorOf(table), rows);
}

function keysBy(uniqueKey: UniqueKey, rows: readonly Fields[]): RowKeys {
  return { uniqueKey, keys: rows.map((row) => readKey(uniqueKey, row)) };
}

/** A plain client's row has no tag. It is another model's if only that one has all its fields. */
function refuseOtherModel({ name, schema }: Table, row: Fields): void {
  if (originOf(row) === name) return;
  const fields = Object.keys(row);
  function hasAll(model: string): boolean {
    const { columns = {}, relations = {} } = schema.models[model] ?? {};
    return fields.every((field) => field in columns || field in relations || field === "_count");
  }
  const other = !hasAll(name) && Object.keys(schema.models).find(hasAll);
  if (other)
    throw new TypeError(
      `${name}: a write got a row with the fields of ${other}: ${fields.join(", ")}. Pass a row of ${name}, or only its key.`,
    );
}
