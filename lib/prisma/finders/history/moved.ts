import { present } from "../../../core/errors.ts";
import { asFields, mapValues, pickFields, type Fields } from "../../../core/fields.ts";
import type { AnyIdentity } from "../../../core/identity-types.ts";
import type { FinderParent, FinderTarget } from "../../../finder/finder-types.ts";
import type { Address } from "../../../routes/params.ts";
import { readAsEach } from "../../table/fine-times.ts";
import { isSameValue } from "../../table/keys.ts";
import { coveredBy } from "../../table/partial-keys.ts";
import { selectionOf } from "../../table/selection.ts";
import type { Table, UniqueKey } from "../../table/table.ts";
import { anchorOf } from "../../writes/anchor.ts";
import type { Access } from "../access.ts";
import { reachOf } from "../allowed.ts";
import {
  allOf,
  both,
  EVERY_ROW,
  filterOf,
  leadingTo,
  matching,
  type FilterTree,
} from "../filter-tree.ts";
import { namingFieldsOf, storedFields } from "../hidden-keys.ts";
import { arePublic } from "../hidden/reach.ts";
import { firstRow } from "../queries.ts";
import { equalToValues, uniqueKeyAmong } from "../url-filter.ts";
import { targetFor } from "./entries.ts";
import { isStillOf, ledgerOf } from "./ledger.ts";
import { followsParent, nameOfKey, nameUnder, readTarget } from "./names.ts";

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
  /** Its keys as the URL spells them, where it does. */
  readonly asked: Fields;
  readonly hasMoved: boolean;
}

/** The row that the address once named. False if the address names a live row, hidden or not. */
export async function movedRow(
  access: Access,
  table: Table,
  { identity, parents }: Pick<FinderTarget, "identity" | "parents">,
  address: Address,
): Promise<Resolved | null | false> {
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
  const passed: [Level, Resolved][] = [];
  for (const level of levels.reverse()) {
    const named = [
      level.table.name,
      level.identity.fields,
      level.key,
      level.parent?.through,
      above,
    ];
    const resolved: Resolved | null | false = await access.once(named, () =>
      resolveLevel(access, level, above),
    );
    if (!resolved) return resolved;
    // The finder checks the parents that the row has today. Those that it has left are checked here.
    if (hasLeft(level, resolved, above) && !(await mayAllBeNamed(access, passed))) return false;
    passed.push([level, resolved]);
    hasMoved ||= resolved.hasMoved;
    above = resolved;
  }
  return hasMoved && present(above);
}

function hasLeft({ parent }: Level, { row }: Resolved, above: Resolved | undefined): boolean {
  const held = Object.entries(parent?.fields ?? {});
  return held.some(([field, there]) => !isSameValue(row[field], above?.row[there]));
}

/** Whether each of these rows is visible, or is named by public fields. */
async function mayAllBeNamed(access: Access, levels: readonly [Level, Resolved][]) {
  for (const [{ table, key }, { filter }] of levels) {
    if (arePublic(reachOf(access, table), Object.keys(key))) continue;
    const visible = allOf(matching(filter), await access.visible(table, "read"));
    const select = selectionOf(namingFieldsOf(table));
    if (!(await firstRow(access.modelOf(table.name), visible, { select }))) return false;
  }
  return true;
}

async function resolveLevel(
  access: Access,
  level: Level,
  above: Resolved | undefined,
): Promise<Resolved | null | false> {
  const { table, identity, parent } = level;
  const heldFrom = (row: Fields | undefined) =>
    mapValues(parent?.fields ?? {}, (there) => row?.[there]);
  const supplied = heldFrom(above?.row);
  const uniqueKey = uniqueKeyAmong(table, Object.keys({ ...supplied, ...level.key }));
  const holdsParent = uniqueKey?.identity.fields.some((field) => Object.hasOwn(supplied, field));
  const underParent =
    parent && above ? leadingTo(parent.through, matching(above.filter)) : EVERY_ROW;
  const history = historyOf(access, level, above);
  const keyFields = namingFieldsOf(table);

  async function first(
    values: Fields | null,
    tree: FilterTree,
    hasMoved = true,
  ): Promise<Resolved | null> {
    const filter = values && equalToValues(table, values);
    if (!filter) return null;
    const among = both(matching(filter, uniqueKey ? coveredBy(uniqueKey) : {}), tree);
    const found = await firstRow(access.modelOf(table.name), among, {
      select: selectionOf(keyFields),
    });
    if (!found) return null;
    const row = storedFields(found, keyFields);
    const isWhole = identity.fields.every((field) => field in supplied || field in level.key);
    return {
      row,
      hasMoved,
      asked: { ...row, ...heldFrom(above?.asked), ...level.key },
      filter: isWhole
        ? readAsEach(table.columns, pickFields(row, anchorOf(table.uniqueKey()).identity.fields))
        : filterOf(table, among),
    };
  }

  /** The row that had this key. One that held the parent proves that the row was under it, wherever it is now. */
  async function former(key: Fields) {
    if (!history || !uniqueKey || !equalToValues(table, key)) return null;
    const spellings = [supplied, heldFrom(above?.asked)].map((held) => ({ ...held, ...key }));
    const target = await history.targetOnceNamed(uniqueKey, spellings);
    const lasting = readTarget(table, target);
    const found =
      holdsParent || !parent
        ? await first(lasting, EVERY_ROW)
        : ((await first(lasting, underParent)) ??
          (await history.ifOnceUnder(await first(lasting, EVERY_ROW))));
    return history.ifStillOf(target, found);
  }

  const live = await first(level.key, underParent, false);
  if (live) return live;
  // A key that is unique by itself may be live under another parent.
  const elsewhere = parent && uniqueKey && !holdsParent && (await first(level.key, EVERY_ROW));
  if (elsewhere) return (await history?.ifOnceUnder(elsewhere)) ?? false;

  const cleaned = cleanedKey(table, level.key);
  return (
    (await former(level.key)) ??
    (cleaned && ((await first(cleaned, underParent)) ?? former(cleaned)))
  );
}

/** What history knows of one level's rows, under the parent that the URL names. */
function historyOf(access: Access, { table, parent }: Level, above: Resolved | undefined) {
  const ledger = ledgerOf(access.setup, table);
  if (!ledger) return undefined;
  const { history } = ledger;
  const entries = access.modelOf(history.model);
  const [relation, further] = parent?.through ?? [];
  const namesUnder = (uniqueKey: UniqueKey, row: Fields) =>
    relation && !further && above ? [nameUnder(history, uniqueKey, relation, above.row, row)] : [];
  const ifStillOf = async (target: string, found: Resolved | null) =>
    found && target && (await isStillOf(access, ledger, target, found.row)) ? found : null;

  return {
    ifStillOf,
    async targetOnceNamed(uniqueKey: UniqueKey, keys: readonly Fields[]) {
      const isFollowed = relation && !further && followsParent(history, uniqueKey, relation);
      const names = keys.flatMap((key) => [
        ...(isFollowed ? namesUnder(uniqueKey, key) : []),
        nameOfKey(uniqueKey, key),
      ]);
      return (await targetFor(entries, await Promise.all(names))) ?? "";
    },
    async ifOnceUnder(found: Resolved | null) {
      const names = found ? namesUnder(ledger.lasting, found.row) : [];
      return ifStillOf((await targetFor(entries, await Promise.all(names))) ?? "", found);
    },
  };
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
