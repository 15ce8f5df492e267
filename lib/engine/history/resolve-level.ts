import { asFields, mapValues, pickFields, type Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import type { FinderParent } from "../../finder/finder-types.ts";
import { allOf, havingValues, type Filter } from "../../store/filter.ts";
import { onlyFields } from "../../store/selection.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { anchorOf, namingFieldsOf, uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { leadingTo } from "../relations.ts";
import { equalToValues } from "../rows/address.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { firstRow } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { entriesOf, targetFor } from "./entries.ts";
import { isStillOf, ledgerOf } from "./ledger.ts";
import { followsParent, lastingKey, nameOfKey, nameUnder, readTarget } from "./names.ts";

/** One row of a URL: the page's own, or one of its parents. */
export interface UrlLevel {
  readonly table: Table;
  readonly identity: AnyIdentity;
  readonly key: Fields;
  /** The way to the level above. */
  readonly parent: FinderParent | undefined;
}

/** The row that one level names today. */
export interface Resolved {
  /** Its keys, as they are stored. */
  readonly row: Fields;
  /** A filter for this one row, or for its versions if the key is partial. */
  readonly filter: Filter;
  /** Its keys as the URL spells them, where it does. */
  readonly asked: Fields;
  readonly hasMoved: boolean;
}

/** A level under the row that the level above has come to. */
interface LevelSearch extends UrlLevel {
  readonly above: Resolved | undefined;
  /** The unique key that the level's own fields make, with those that the parent supplies. */
  readonly uniqueKey: UniqueKey | undefined;
  /** Whether that key has a field of the parent's. */
  readonly holdsParent: boolean;
  readonly underParent: Filter;
}

/** The live row with this key, or else the one that had it, as typed or as the attribute rules would store it. */
export async function resolveLevel(
  visit: Visit,
  level: UrlLevel,
  above: Resolved | undefined,
): Promise<Resolved | null | false> {
  const search = searchUnder(level, above);
  const { table, key, parent, uniqueKey, holdsParent, underParent } = search;

  const live = await rowWith(visit, search, key, underParent);
  if (live) return { ...live, hasMoved: false };

  // A key that is unique by itself may be live under another parent.
  const elsewhere = parent && uniqueKey && !holdsParent && (await rowWith(visit, search, key));
  if (elsewhere) return (await ifOnceUnderParent(visit, search, elsewhere)) ?? false;

  const renamed = await rowOnceNamed(visit, search, key);
  const cleaned = !renamed && cleanedKey(table, key);
  if (!cleaned) return renamed;
  return (
    (await rowWith(visit, search, cleaned, underParent)) ?? rowOnceNamed(visit, search, cleaned)
  );
}

function searchUnder(level: UrlLevel, above: Resolved | undefined): LevelSearch {
  const { table, key, parent } = level;
  const supplied = Object.keys(parent?.fields ?? {});
  const uniqueKey = uniqueKeyAmong(table, [...supplied, ...Object.keys(key)]);
  return {
    ...level,
    above,
    uniqueKey,
    holdsParent: uniqueKey?.identity.fields.some((field) => supplied.includes(field)) ?? false,
    underParent: parent && above ? leadingTo(table, parent.through, above.filter) : true,
  };
}

/** The foreign key of a row whose parent has these values. */
function foreignKeyTo({ parent }: UrlLevel, values: Fields | undefined): Fields {
  return mapValues(parent?.fields ?? {}, (there) => values?.[there]);
}

/** The row that has these values today. */
async function rowWith(
  { store }: Visit,
  search: LevelSearch,
  values: Fields | null,
  among: Filter = true,
): Promise<Resolved | null> {
  const { table, identity, key, uniqueKey, above } = search;
  const fields = namingFieldsOf(table);
  const where = allOf(
    values !== null && equalToValues(table, values),
    uniqueKey?.covered ?? true,
    among,
  );
  const found = await firstRow(store, { table, where, selection: onlyFields(fields) });
  if (!found) return null;
  const row = storedFields(store, found, fields);
  const spelled = { ...foreignKeyTo(search, above?.asked), ...key };
  const isWhole = identity.fields.every((field) => field in spelled);
  return {
    row,
    hasMoved: true,
    asked: { ...row, ...spelled },
    filter: isWhole ? havingValues(pickFields(row, anchorOf(table).identity.fields)) : where,
  };
}

/** The row that had this key. One that held the parent proves that the row was under it, wherever it is now. */
async function rowOnceNamed(visit: Visit, search: LevelSearch, key: Fields) {
  const { history } = visit;
  const { table, parent, above, uniqueKey, holdsParent, underParent } = search;
  if (!history || !uniqueKey || !equalToValues(table, key)) return null;

  const relation = relationToParent(search);
  const isFollowed = above && relation && followsParent(history, uniqueKey, relation);
  const names = [above?.row, above?.asked].flatMap((values) => {
    const whole = { ...foreignKeyTo(search, values), ...key };
    const under = isFollowed ? [nameUnder(history, uniqueKey, relation, above.row, whole)] : [];
    return [...under, nameOfKey(uniqueKey, whole)];
  });
  const target = await targetFor(entriesOf(visit, history), await Promise.all(names));
  const lasting = readTarget(table, target ?? "");
  const found =
    holdsParent || !parent
      ? await rowWith(visit, search, lasting)
      : ((await rowWith(visit, search, lasting, underParent)) ??
        (await ifOnceUnderParent(visit, search, await rowWith(visit, search, lasting))));
  return ifStoredFor(visit, table, target, found);
}

/** The same row, if it has been under the parent that the URL names. */
async function ifOnceUnderParent(visit: Visit, search: LevelSearch, found: Resolved | null) {
  const { history } = visit;
  const { table, above } = search;
  const relation = relationToParent(search);
  if (!history || !found || !above || !relation) return null;
  const name = await nameUnder(history, lastingKey(history, table), relation, above.row, found.row);
  return ifStoredFor(visit, table, await targetFor(entriesOf(visit, history), [name]), found);
}

/** The same row, unless the entry with this target was stored for an earlier row with its id. */
async function ifStoredFor(
  visit: Visit,
  table: Table,
  target: string | undefined,
  found: Resolved | null,
) {
  const ledger = ledgerOf(visit, table);
  return ledger && found && target && (await isStillOf(visit, ledger, target, found.row))
    ? found
    : null;
}

/** History follows a parent only where one relation leads to it. */
function relationToParent({ parent }: UrlLevel): string | undefined {
  return parent?.through.length === 1 ? parent.through[0] : undefined;
}

/** The key as the model's attribute rules would store it, if that is another. */
function cleanedKey({ attributes }: Table, key: Fields): Fields | null {
  try {
    const cleaned = attributes?.normalize(key) ?? key;
    return Object.keys(key).some((field) => cleaned[field] !== key[field]) ? cleaned : null;
  } catch (error) {
    // Text that the rules refuse was never stored.
    if (asFields(error).name === "AttributeError") return null;
    throw error;
  }
}
