import { mapValues, pickFields, type Fields } from "../../core/fields.ts";
import type { FinderParent } from "../../finder/finder-types.ts";
import { bothNeeds, needing, needsAt } from "../../routes/needs.ts";
import type { Address } from "../../routes/params.ts";
import type { Table } from "../../store/table/table.ts";
import { anchorOf, uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { arePublic } from "../hidden/reach.ts";
import { movedRow } from "../history/moved.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { hasRule } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";
import { visibleRow, type NamedRow } from "./found.ts";

/** The record that a list is under, as the page's params name it. */
interface ListParent extends NamedRow {
  readonly identity: FinderParent["identity"] | undefined;
  /** The relations that lead there from a row of the list. */
  readonly through: readonly string[];
  /** If it is the rows' own parent: their columns that hold its fields, and the names that those have there. */
  readonly held: Readonly<Record<string, string>>;
  /** The list's address under this row, which has all its keys. */
  under(row: Fields): Address;
}

/** The one parent of all the rows of a list, which the viewer may see. */
export interface KnownParent {
  readonly through: readonly string[];
  /** Has what the rows' paths need of it. */
  readonly row: Fields;
  /** The values of the rows' foreign key to it. Empty if it is further up. */
  readonly foreignKey: Fields;
}

/** The list at an address, or at today's if its parent has moved. Null if that parent is missing or hidden. */
export async function underParent<List>(
  visit: Visit,
  address: Address,
  read: (address: Address, parent?: KnownParent) => Promise<List | null>,
): Promise<List | null> {
  const { store, table, rules, target } = visit;
  const { parents, needs } = target;

  function parentAt(at: Address) {
    const flat = parentByForeignKey(table, at);
    // A flat route spells only the row's own columns, so a model with no rule is no parent of it.
    const isRuled = flat && hasRule(rules, flat.table);
    return nestedParent(table, parents, at) ?? (isRuled ? flat : undefined);
  }

  /** Undefined if the viewer sees no such parent. */
  async function listUnder(parent: ListParent, at: Address): Promise<List | null | undefined> {
    const { through, held } = parent;
    const fields = Object.values(held);
    const wanted = needsAt(needs, through);
    // Under a parent that may be hidden, the rows' own rule must still be asked about it.
    const isPublic = arePublic(visit, parent.table, [
      ...wanted.fields,
      ...Object.keys(parent.address.key),
    ]);
    const row = await visibleRow(
      visit,
      { table: parent.table, path: through.join("."), isVisible: !isPublic },
      parent,
      bothNeeds(wanted, needing(fields)),
    );
    if (!row) return undefined;
    if (isPublic) return read(at);
    const stored = storedFields(store, row, fields);
    const foreignKey = mapValues(held, (there) => stored[there]);
    return read(at, namesOneRow(parent) ? { through, row, foreignKey } : undefined);
  }

  const parent = parentAt(address);
  if (!parent) return read(address);
  const list = await listUnder(parent, address);
  if (list !== undefined) return list;

  const { identity } = parent;
  const moved =
    identity && (await movedRow(visit, parent.table, { ...parent, identity }, parent.address));
  const today = moved && parent.under(moved.row);
  const now = today && parentAt(today);
  return (today && now && (await listUnder(now, today))) || null;
}

function namesOneRow({ table, parents: [parent, ...higher], address }: NamedRow): boolean {
  const isUnique = (fields: Fields) =>
    uniqueKeyAmong(table, Object.keys(fields))?.isPartial === false;
  if (isUnique(address.key)) return true;
  if (!parent || !isUnique({ ...parent.fields, ...address.key })) return false;
  const [key = {}, ...above] = address.parents;
  return namesOneRow({
    table: table.related(parent.identity.name),
    parents: higher,
    address: { key, parents: above },
  });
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
    through: parents.slice(0, at + 1).flatMap(({ through }) => through),
    held: at === 0 ? parent.fields : {},
    parents: higher,
    address: { key, parents: address.parents.slice(at + 1) },
    under(row) {
      const held = Object.values(parent.fields);
      const { fields } = (uniqueKeyAmong(table, held) ?? anchorOf(table)).identity;
      return {
        ...address,
        parents: address.parents.map((_, level) => (level === at ? pickFields(row, fields) : {})),
      };
    },
  };
}

/** On a flat route: the relation whose foreign key the params hold. Of several, the one with the most fields. */
function parentByForeignKey(from: Table, address: Address): ListParent | undefined {
  const [widest] = Object.entries(from.relations)
    .map(([name, { model, foreignKey = {} }]) => ({
      name,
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
    through: [widest.name],
    held: Object.fromEntries(held.map(([there, column]) => [column, there])),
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
