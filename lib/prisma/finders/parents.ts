import { mapValues, type Fields } from "../../core/fields.ts";
import { findEach } from "../reads/find.ts";
import { readKey } from "../table/keys.ts";
import { selectionOf } from "../table/selection.ts";
import { asStored } from "../table/stored-key.ts";
import type { Table } from "../table/table.ts";
import type { Access } from "./access.ts";
import { EVERY_ROW, toOneRelation, whereOf, type FilterTree } from "./filter-tree.ts";
import { uniqueKeyOf } from "./url-filter.ts";

/** For each row, these fields of the row that its foreign key names, or null if that is not `among` those asked for. */
export async function parentsOf(
  access: Access,
  table: Table,
  relation: string,
  rows: readonly Fields[],
  { fields = [], among = EVERY_ROW }: { fields?: readonly string[]; among?: FilterTree | null },
): Promise<(Fields | null)[]> {
  const { model: name, foreignKey = {} } = toOneRelation(table, relation);
  const { model, table: parent } = access.modelOf(name);
  const uniqueKey = uniqueKeyOf(parent, Object.keys(foreignKey));
  const keys = rows.map((row) =>
    Object.values(foreignKey).some((one) => row[one] === null)
      ? null
      : readKey(
          uniqueKey,
          mapValues(foreignKey, (one) => row[one]),
          undefined,
        ),
  );
  const read = [...fields, ...uniqueKey.identity.fields];
  const args = { select: selectionOf(read), where: whereOf(model, parent, among) };
  const columns = read.map((field) => ({ field }));
  return (await findEach({ model, uniqueKey, args }, keys)).map(
    (row) => row && asStored(columns, row),
  );
}
