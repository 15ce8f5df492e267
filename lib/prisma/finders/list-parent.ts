import { mapValues, pickFields, type Fields } from "../../core/fields.ts";
import type { FinderParent } from "../../resource/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import type { Table } from "../table/table.ts";
import { anyColumn } from "../table/where.ts";
import { anchorOf } from "../writes/anchor.ts";
import type { Access } from "./access.ts";
import { allOf } from "./filter-tree.ts";
import { movedRow } from "./history/moved.ts";
import { firstRow } from "./queries.ts";
import { rowsAt, uniqueKeyAmong } from "./url-filter.ts";

/** The record that a list is under, as the page's params name it. */
interface ListParent {
  readonly table: Table;
  readonly identity: FinderParent["identity"] | undefined;
  readonly parents: readonly FinderParent[];
  readonly address: Address;
  /** The list's address under this row, which has all its keys. */
  under(row: Fields): Address;
}

/** The list at an address, or at today's if its parent has moved. Null if that parent is missing or hidden. */
export async function underParent<List>(
  access: Access,
  table: Table,
  parents: readonly FinderParent[],
  address: Address,
  read: (address: Address) => Promise<List | null>,
): Promise<List | null> {
  const parentAt = (at: Address) =>
    nestedParent(table, parents, at) ?? parentByForeignKey(table, at);
  const parent = parentAt(address);
  if (!parent) return read(address);
  const [isThere, list] = await Promise.all([isVisible(access, parent), read(address)]);
  if (isThere) return list;

  const { identity } = parent;
  const moved =
    identity && (await movedRow(access, parent.table, { ...parent, identity }, parent.address));
  const today = moved && parent.under(moved.row);
  const now = today && parentAt(today);
  return today && now && (await isVisible(access, now)) ? read(today) : null;
}

async function isVisible(access: Access, { table, parents, address }: ListParent) {
  const rows = allOf(rowsAt(table, parents, address), await access.visible(table));
  const select = { [anyColumn(table).field]: true };
  return Boolean(
    await access.once([table.name, "visible", parents.map(({ through }) => through), address], () =>
      firstRow(access.modelOf(table.name), rows, { select }),
    ),
  );
}

/** The nearest parent that the page's params name. */
function nestedParent(
  from: Table,
  parents: readonly FinderParent[],
  address: Address,
): ListParent | undefined {
  const at = address.parents.findIndex((key) => Object.keys(key).length > 0);
  const [parent, key] = [parents[at], address.parents[at]];
  if (!parent || !key) return undefined;
  const table = from.related(parent.identity.name);
  const higher = parents.slice(at + 1);
  const isWhole = uniqueKeyAmong(table, Object.keys({ ...higher[0]?.fields, ...key }));
  return {
    table,
    identity: isWhole && parent.identity,
    parents: higher,
    address: { key, parents: address.parents.slice(at + 1) },
    under(row) {
      const held = Object.values(parent.fields);
      const { fields } = (uniqueKeyAmong(table, held) ?? anchorOf(table.uniqueKey())).identity;
      return {
        ...address,
        parents: address.parents.map((_, level) => (level === at ? pickFields(row, fields) : {})),
      };
    },
  };
}

/** On a flat route: the relation whose foreign key the params hold. Of several, the one with the most fields. */
function parentByForeignKey(from: Table, address: Address): ListParent | undefined {
  const [widest] = Object.values(from.relations)
    .map(({ model, foreignKey = {} }) => ({
      model,
      foreignKey,
      key: mapValues(foreignKey, (column) => address.key[column]),
    }))
    .filter(
      ({ key }) =>
        Object.keys(key).length > 0 && Object.values(key).every((value) => value != null),
    )
    .sort((a, b) => Object.keys(b.key).length - Object.keys(a.key).length);
  if (!widest) return undefined;
  const table = from.related(widest.model);
  const held = Object.entries(widest.foreignKey);
  return {
    table,
    identity: table.identity && uniqueKeyAmong(table, Object.keys(widest.key))?.identity,
    parents: [],
    address: { key: widest.key, parents: [] },
    under: (row) => ({
      ...address,
      key: {
        ...address.key,
        ...Object.fromEntries(held.map(([there, column]) => [column, row[there]])),
      },
    }),
  };
}
