import { mapValues, type Fields } from "../../core/fields.ts";
import type { Filter } from "../../store/filter.ts";
import { onlyFields } from "../../store/selection.ts";
import type { Store } from "../../store/store.ts";
import { readKey } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { uniqueKeyOf } from "../../store/table/unique-keys.ts";
import { toOneRelation } from "../relations.ts";

/** For each row, these fields of the row that its foreign key names, or null if that is not `among` those asked for. */
export async function parentsOf(
  store: Store,
  table: Table,
  relation: string,
  rows: readonly Fields[],
  { fields = [], among = true }: { fields?: readonly string[]; among?: Filter },
): Promise<(Fields | null)[]> {
  const { model, foreignKey = {} } = toOneRelation(table, relation);
  const parent = table.related(model);
  const uniqueKey = uniqueKeyOf(parent, Object.keys(foreignKey));
  const keys = rows.map((row) =>
    Object.values(foreignKey).some((one) => row[one] === null)
      ? null
      : readKey(
          uniqueKey,
          mapValues(foreignKey, (one) => row[one]),
        ),
  );
  const read = [...fields, ...uniqueKey.identity.fields];
  const query = { table: parent, where: among, selection: onlyFields(read) };
  const columns = read.map((field) => ({ field }));
  const found = await store.findByKeys(query, { uniqueKey, keys });
  return found.map((row) => row && store.asStored(columns, row));
}
