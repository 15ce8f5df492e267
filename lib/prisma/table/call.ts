import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import { checkedList, readKey, type Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { isSkip } from "../private/skip.ts";
import { asWritten } from "./fine-times.ts";

/** One call of a by-key method. */
export interface KeyCall {
  readonly model: Delegate;
  readonly uniqueKey: UniqueKey;
  /** The caller's arguments, less `by`. Their `where` is checked. */
  readonly args: Args;
}

/** The key that a call's subject has. Its `where` supplies the constraint columns that the subject lacks. */
export function keyInCall({ uniqueKey, args }: KeyCall, source: unknown, isFromParam = false) {
  const { where = {} } = args;
  const constraints: Fields = {};
  for (const { field } of uniqueKey.columns.slice(uniqueKey.keyColumns.length)) {
    const value = asWritten(own(where, field));
    if (!isPlainObject(value) && !isSkip(value)) constraints[field] = value;
  }
  return readKey(uniqueKey, source, constraints, isFromParam);
}

export function keysInCall(call: KeyCall, sources: unknown): (Key | null)[] {
  return Array.from(checkedList(call.uniqueKey.table.name, sources), (one) => keyInCall(call, one));
}
