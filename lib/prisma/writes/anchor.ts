import type { Fields } from "../../core/fields.ts";
import { columnFor, type Column } from "../../store/table/column.ts";
import { mayRepeat, type Key } from "../../store/table/keys.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { anchorOf, isSelectable } from "../../store/table/unique-keys.ts";
import { onPrimary } from "../private/handles.ts";
import { keyAsStored } from "../private/result-proxy.ts";
import { findOne } from "../reads/find.ts";
import type { KeyCall } from "../table/call.ts";
import { selectOf } from "../table/selection.ts";
import { byField, equalTo, narrowed, uniqueWhere } from "../table/where.ts";

// Some keys can't stand in a unique `where`. A write then reads the row, and names it by another.

/** The fine times in the primary key. Prisma may read a row's primary key, and then write by what it read. */
export function fineIdColumns({ schema, name, keys, columns }: Table): Column[] {
  const [fields = []] = Object.values(keys);
  return fields.filter((one) => columns[one]?.fine).map((one) => columnFor(schema, name, one));
}

function isOwnAnchor(uniqueKey: UniqueKey, key: Key): boolean {
  return !mayRepeat(uniqueKey, key) && isSelectable(uniqueKey.selector, uniqueKey.identity.fields);
}

/** Whether Prisma's `update`, `upsert` and `delete` take this key as it is. */
export function isDirect(uniqueKey: UniqueKey, key: Key): boolean {
  return isOwnAnchor(uniqueKey, key) && !fineIdColumns(uniqueKey.table).length;
}

/** The read that a write depends on: only these columns, and never from a replica. */
export function readingOnly(
  { model, uniqueKey, args }: KeyCall,
  columns: readonly Column[],
): KeyCall {
  const select = selectOf(columns.map(({ field }) => field));
  return {
    model: onPrimary(model),
    uniqueKey,
    args: { ...(args.where && { where: args.where }), select },
  };
}

/** One row that was read for a write. */
export interface Target {
  readonly anchor: UniqueKey;
  /** Its values in the anchor's columns. */
  readonly key: Key;
  readonly where: Fields;
  /** Whether `update` and `delete` take that `where`. They can't name a time with microseconds. */
  readonly isUnique: boolean;
}

/** The one row that has this key, or null. Throws if there are several. */
export async function targetOf(call: KeyCall, asked: Key): Promise<Target | null> {
  const { model, uniqueKey, args } = call;
  const anchor = isOwnAnchor(uniqueKey, asked) ? uniqueKey : anchorOf(uniqueKey.table);
  const fine = [
    ...fineIdColumns(uniqueKey.table),
    ...anchor.keyColumns.filter((one) => one.description.fine),
  ];
  const reading = readingOnly(call, [...anchor.columns, ...fine]);
  const row = await findOne(reading, asked);
  if (!row) return null;

  const key = isOwnAnchor(uniqueKey, asked) ? asked : keyAsStored(model.$name, anchor.columns, row);
  const own = equalTo(uniqueKey.columns, asked);
  const asRead = narrowed(
    model,
    args.where,
    own,
    byField(fine, keyAsStored(model.$name, fine, row)),
  );
  const isUnique =
    !fine.length || (await reading.model.findFirst({ ...reading.args, where: asRead })) !== null;
  const where = isUnique
    ? uniqueWhere(model, anchor, key, args.where, own)
    : narrowed(model, args.where, own, equalTo(anchor.columns, key));
  return { anchor, key, where, isUnique };
}
