import { mapValues, type Fields } from "../../core/fields.ts";
import type { FinderParent } from "../../resource/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import type { Table } from "../table/table.ts";
import { anyColumn } from "../table/where.ts";
import type { Access } from "./access.ts";
import { allOf } from "./filter-tree.ts";
import { firstRow } from "./queries.ts";
import { rowsAt } from "./url-filter.ts";

/** Whether the record that a list is under exists, and may be seen if it has a rule. True if there is none. */
export async function isParentThere(
  access: Access,
  table: Table,
  parents: readonly FinderParent[],
  address: Address,
): Promise<boolean> {
  const named = nestedParent(parents, address) ?? parentByForeignKey(table, address.key);
  if (!named) return true;
  const parent = access.modelOf(named.model);
  const rows = allOf(
    rowsAt(parent.table, named.parents, named.address),
    await access.visible(parent.table),
  );
  return Boolean(
    await firstRow(parent, rows, { select: { [anyColumn(parent.table).field]: true } }),
  );
}

/** The nearest parent that the page's params name. */
function nestedParent(parents: readonly FinderParent[], address: Address) {
  const at = address.parents.findIndex((key) => Object.keys(key).length > 0);
  const [parent, key] = [parents[at], address.parents[at]];
  if (!parent || !key) return undefined;
  return {
    model: parent.identity.name,
    parents: parents.slice(at + 1),
    address: { key, parents: address.parents.slice(at + 1) },
  };
}

/** On a flat route: the relation whose foreign key the params hold. Of several, the one with the most fields. */
function parentByForeignKey(table: Table, key: Fields) {
  const [widest] = Object.values(table.relations)
    .map(({ model, foreignKey = {} }) => ({
      model,
      key: mapValues(foreignKey, (column) => key[column]),
    }))
    .filter(
      (one) =>
        Object.keys(one.key).length > 0 && Object.values(one.key).every((value) => value != null),
    )
    .sort((a, b) => Object.keys(b.key).length - Object.keys(a.key).length);
  return widest && { model: widest.model, parents: [], address: { key: widest.key, parents: [] } };
}
