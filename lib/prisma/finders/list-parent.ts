import { mapValues, type Fields } from "../../core/fields.ts";
import type { Address, FinderParent } from "../../routes/finder-types.ts";
import { modelOf, type Table } from "../table/table.ts";
import { anyColumn } from "../table/where.ts";
import { both, EVERY_ROW, whereOf } from "./filter-tree.ts";
import { hasRule, visibleRows } from "./rules.ts";
import { unlessForeign, type Setup } from "./setup.ts";
import { rowsAt } from "./url-filter.ts";

/** Whether the record that a list is under exists, and may be seen if it has a rule. True if there is none. */
export async function isParentThere(
  setup: Setup,
  db: unknown,
  table: Table,
  parents: readonly FinderParent[],
  address: Address,
): Promise<boolean> {
  const named = nestedParent(parents, address) ?? parentByForeignKey(table, address.key);
  if (!named) return true;
  const { model, table: parent } = modelOf(db, named.model);
  const asked = rowsAt(parent, named.parents, named.address);
  const visible = hasRule(setup.rules, parent)
    ? await visibleRows(setup.rules, parent, "read")
    : EVERY_ROW;
  if (!asked || !visible) return false;
  const select = { [anyColumn(parent).field]: true };
  return Boolean(
    await unlessForeign(
      model.findFirst({ where: whereOf(model, parent, both(asked, visible)), select }),
    ),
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
