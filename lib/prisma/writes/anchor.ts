import type { Fields } from "../../core/fields.ts";
import { onPrimary } from "../client/handles.ts";
import { findOne } from "../reads/find.ts";
import type { Call } from "../table/call.ts";
import type { Column } from "../table/column.ts";
import { mayRepeat, type Key } from "../table/keys.ts";
import { selectionOf } from "../table/selection.ts";
import { storedKey } from "../table/stored-key.ts";
import type { UniqueKey } from "../table/table.ts";
import { equalTo, uniqueWhere } from "../table/where.ts";

// Some keys can't stand in a unique `where`. A write then reads the row, and names it by another.

/** Prisma demands the `name:` of a one-field key in a unique `where`, and then refuses it. */
function isSelectable(selector: string, fields: readonly string[]): boolean {
  return fields.length > 1 || selector === fields[0];
}

/** Whether Prisma's `update`, `upsert` and `delete` take this key as it is. */
export function isDirect(uniqueKey: UniqueKey, key: Key): boolean {
  return !mayRepeat(uniqueKey, key) && isSelectable(uniqueKey.selector, uniqueKey.identity.fields);
}

/** A unique key that is never null. A write through it can't reach a second row. */
export function anchorOf({ table }: UniqueKey): UniqueKey {
  const [name] =
    Object.entries(table.keys).find(
      ([selector, fields]) =>
        isSelectable(selector, fields) &&
        !table.partialKeys?.includes(selector) &&
        !fields.some((field) => table.columns[field]?.nullable),
    ) ?? [];
  if (name) return table.uniqueKey(name);
  throw new TypeError(
    `${table.name}: this write needs a unique key that is never null and, if it has one field, has no \`name:\`.`,
  );
}

/** The read that a write depends on: only these columns, and never from a replica. */
export function readingOnly({ model, uniqueKey, args }: Call, columns: readonly Column[]): Call {
  const select = selectionOf(columns.map(({ field }) => field));
  return {
    model: onPrimary(model),
    uniqueKey,
    args: { ...(args.where && { where: args.where }), select },
  };
}

/** The `where` for the one row that has this key, or null. Throws if there are several. */
export async function whereOfRow(call: Call, key: Key): Promise<Fields | null> {
  const { model, uniqueKey, args } = call;
  const anchor = isDirect(uniqueKey, key) ? uniqueKey : anchorOf(uniqueKey);
  const row = await findOne(readingOnly(call, anchor.columns), key);
  if (!row) return null;
  const anchorKey = anchor === uniqueKey ? key : storedKey(model.$name, anchor.columns, row);
  return uniqueWhere(model, anchor, anchorKey, args.where, equalTo(uniqueKey.columns, key));
}
