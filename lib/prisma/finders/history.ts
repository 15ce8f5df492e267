import { own, type Fields } from "../../core/fields.ts";
import { toHex } from "../../core/kinds/hex.ts";
import { lowerFirst } from "../../core/names.ts";
import { ifWritable } from "../../routes/paths.ts";
import { asStored } from "../table/stored-key.ts";
import { modelOf, type UniqueKey, type Table } from "../table/table.ts";
import { narrowed } from "../table/where.ts";
import { upsertOne } from "../writes/upsert.ts";
import type { HistoryOptions } from "./setup.ts";

// A former key is stored against the row's lasting key, and never against its next name. So there
// are no chains to follow, and no circles.

/** A hash fits any index, and no collation takes two of them for one. */
async function hashOf({ table, selector, identity }: UniqueKey, key: unknown): Promise<string> {
  const text = new TextEncoder().encode(
    JSON.stringify([table.name, selector, identity.toParam(key)]),
  );
  return toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", text)));
}

function lastingKey({ lasting = {} }: HistoryOptions, table: Table): UniqueKey {
  return table.uniqueKey(own(lasting, lowerFirst(table.name)) ?? Object.keys(table.keys)[0]);
}

/** Stores each unique key that has changed, so that every route of the model can follow it. */
export async function recordFormerKeys(
  history: HistoryOptions,
  db: unknown,
  table: Table,
  before: Fields,
  after: Fields,
): Promise<void> {
  const lasting = lastingKey(history, table);
  const stored = (uniqueKey: UniqueKey, row: Fields) => asStored(uniqueKey.keyColumns, row);
  const param = lasting.identity.toParam(stored(lasting, after));
  if (lasting.identity.toParam(stored(lasting, before)) !== param) {
    throw new TypeError(
      `${table.name}: its lasting key ${lasting.selector} has changed, so history can't point at the row. Name a key that never changes in \`lasting\`.`,
    );
  }
  // The key's name goes with it, so that a later change of `lasting` can't point at another row.
  const target = `${lasting.selector}:${param}`;
  const { model, table: formerKeys } = modelOf(db, history.model);
  for (const uniqueKey of Object.keys(table.keys).map((name) => table.uniqueKey(name))) {
    const [was, is] = [before, after].map((row) =>
      ifWritable(() => uniqueKey.identity.toParam(stored(uniqueKey, row))),
    );
    if (was === undefined || is === undefined || was === is) continue;
    const key = await hashOf(uniqueKey, stored(uniqueKey, before));
    await upsertOne(
      {
        model,
        uniqueKey: formerKeys.uniqueKey("key"),
        args: { create: { target }, update: { target } },
      },
      { key },
    );
  }
}

/** The lasting key of the row that had the first of these keys which any row had. */
export async function lastingKeyOf(
  history: HistoryOptions,
  db: unknown,
  uniqueKey: UniqueKey,
  keys: readonly Fields[],
): Promise<Fields | null> {
  const { table } = uniqueKey;
  const hashes = await Promise.all(keys.map((key) => hashOf(uniqueKey, key)));
  const { model } = modelOf(db, history.model);
  const entries = await model.findMany({
    where: narrowed(model, undefined, { key: { in: hashes } }),
  });
  const [entry] = hashes.flatMap((hash) => entries.filter(({ key }) => key === hash));
  const [selector = "", param] = String(entry?.target).split(":");
  return Object.hasOwn(table.keys, selector)
    ? table.uniqueKey(selector).identity.fromParam(param)
    : null;
}
