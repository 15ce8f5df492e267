import { present } from "../../core/errors.ts";
import { asFields, mapValues, pickFields, type Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import type { FinderParent, FinderTarget } from "../../resource/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { asStored } from "../table/stored-key.ts";
import { modelOf, type Table } from "../table/table.ts";
import { anchorOf } from "../writes/anchor.ts";
import type { Access } from "./access.ts";
import { both, EVERY_ROW, filterOf, leadingTo, matching, type FilterTree } from "./filter-tree.ts";
import { lastingKeyOf } from "./history.ts";
import { firstRow } from "./queries.ts";
import { equalToValues, uniqueKeyAmong } from "./url-filter.ts";

// After a miss, each level of the URL is resolved in turn, from the outermost parent down. This reads
// past the rules, and only to learn keys: the finder then reads the row that is found, under its rule.

interface Level {
  readonly table: Table;
  readonly identity: AnyIdentity;
  readonly key: Fields;
  /** The way to the level above. */
  readonly parent: FinderParent | undefined;
}

interface Resolved {
  /** Its keys, as they are stored. */
  readonly row: Fields;
  /** A filter for this one row, or for its versions if the key is partial. */
  readonly filter: Fields;
  readonly hasMoved: boolean;
}

/** A filter for the row that the address once named. False if the address names a live row, hidden or not. */
export async function movedKey(
  access: Access,
  table: Table,
  { identity, parents }: FinderTarget,
  address: Address,
): Promise<Fields | null | false> {
  const levels: Level[] = [{ table, identity, key: address.key, parent: parents[0] }];
  for (const [at, { identity }] of parents.entries()) {
    levels.push({
      table: table.related(identity.name),
      identity,
      key: address.parents[at] ?? {},
      parent: parents[at + 1],
    });
  }
  if (!access.setup.history && !levels.some((level) => level.table.attributes)) return null;

  let above: Resolved | undefined;
  let hasMoved = false;
  for (const level of levels.reverse()) {
    const resolved = await resolveLevel(access, level, above);
    if (!resolved) return resolved;
    hasMoved ||= resolved.hasMoved;
    above = resolved;
  }
  return hasMoved && present(above).filter;
}

async function resolveLevel(
  { db, setup: { history } }: Access,
  level: Level,
  above: Resolved | undefined,
): Promise<Resolved | null | false> {
  const { table, identity, parent } = level;
  const supplied = mapValues(parent?.fields ?? {}, (there) => above?.row[there]);
  const uniqueKey = uniqueKeyAmong(table, Object.keys({ ...supplied, ...level.key }));
  const holdsParent = uniqueKey?.identity.fields.some((field) => Object.hasOwn(supplied, field));
  const underParent =
    parent && above ? leadingTo(parent.through, matching(above.filter)) : EVERY_ROW;
  const keyFields = [...new Set(Object.values(table.keys).flat())];

  async function first(
    values: Fields | null,
    tree: FilterTree,
  ): Promise<Omit<Resolved, "hasMoved"> | null> {
    const filter = values && equalToValues(table, values);
    if (!filter) return null;
    const select = Object.fromEntries(keyFields.map((field) => [field, true]));
    const found = await firstRow(modelOf(db, table.name), both(matching(filter), tree), { select });
    if (!found) return null;
    const row = asStored(
      keyFields.map((field) => ({ field })),
      found,
    );
    const isWhole = identity.fields.every((field) => field in supplied || field in level.key);
    return {
      row,
      filter: isWhole
        ? pickFields(row, anchorOf(table.uniqueKey()).identity.fields)
        : filterOf(table, both(matching(filter), tree)),
    };
  }

  const live = await first(level.key, underParent);
  if (live) return { ...live, hasMoved: false };
  // A key that is unique by itself may be live under another parent.
  if (parent && uniqueKey && !holdsParent && (await first(level.key, EVERY_ROW))) return false;

  const cleaned = cleanedKey(table, level.key);
  const respelled = cleaned && (await first(cleaned, underParent));
  if (respelled) return { ...respelled, hasMoved: true };
  if (!history || !uniqueKey) return null;

  const spellings = (cleaned ? [level.key, cleaned] : [level.key])
    .filter((key) => equalToValues(table, key))
    .map((key): Fields => ({ ...supplied, ...key }));
  const lasting = spellings.length ? await lastingKeyOf(history, db, uniqueKey, spellings) : null;
  // A former key that held the parent proves that the row was under it, wherever it is now.
  const former = await first(lasting, holdsParent ? EVERY_ROW : underParent);
  return former && { ...former, hasMoved: true };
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
