import type { Fields } from "../../core/codec.ts";
import type { Args } from "../delegate.ts";
import { findEach, type Call } from "../find.ts";
import { hasNullPart, keyOfRow, readKeys, type Key } from "../keys.ts";
import { atomically, known, lazy } from "../promises.ts";
import { distinctKeys, limitsFor, statementsFor } from "../statements.ts";
import type { Lookup } from "../table.ts";
import { countConditions, narrowed, nothing } from "../where.ts";
import { anchorOf, readingOnly } from "./one.ts";
import { keepingKey } from "./rekey.ts";

type Write = (where: Fields) => Promise<{ count: number }>;

export function updateMany(call: Call, sources: unknown) {
  const { model, lookup } = call;
  const { rekey, ...args }: Args = call.args;
  const keys = distinctKeys(lookup.columns, readKeys(lookup, sources, args.where));
  const data = rekey === true || !keys.length ? args.data : keepingKey(lookup, keys, args.data);
  return writeMany(call, keys, (where) => model.updateMany({ data, where }), true);
}

export function deleteMany(call: Call, sources: unknown) {
  const { model, lookup, args } = call;
  const keys = distinctKeys(lookup.columns, readKeys(lookup, sources, args.where));
  return writeMany(call, keys, (where) => model.deleteMany({ where }), false);
}

/** `isRepeatHarmful`: a row must not be hit twice, by another spelling or after its key has moved. */
function writeMany(call: Call, keys: readonly Key[], write: Write, isRepeatHarmful: boolean) {
  const { model, lookup, args } = call;
  const { table } = lookup;
  if (!keys.length) return known({ count: 0 }, () => write(nothing(lookup.columns)));

  const used = countConditions(table.name, args.where) + Object.keys(args.data ?? {}).length;
  const writes = ({ columns }: Lookup, rows: readonly Key[]) =>
    statementsFor(columns, rows, limitsFor(table, used)).map(({ filter }) =>
      write(narrowed(args.where, filter)),
    );
  const hasNulls = keys.some((key) => hasNullPart(lookup, key));
  const direct = hasNulls ? [] : writes(lookup, keys);
  if (direct.length === 1) return direct[0]!;

  async function writesOfExistingRows() {
    const by = hasNulls ? anchorOf(lookup) : lookup;
    const rows = await findEach(readingOnly(call, by.columns), keys);
    const stored = rows.map((row) => row && keyOfRow(by.columns, row));
    return writes(by, distinctKeys(by.columns, stored));
  }
  return lazy(table.name, async () => {
    const statements = hasNulls || isRepeatHarmful ? await writesOfExistingRows() : direct;
    const results = await atomically(model, statements);
    return { count: results.reduce((sum, { count }) => sum + count, 0) };
  });
}
