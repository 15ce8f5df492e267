import { describe, InvalidKeyError, invalidPart } from "../../core/errors.ts";
import { asFields, own, type Fields } from "../../core/fields.ts";
import { checkedSource } from "../../core/identity.ts";
import { accepts } from "../../core/part.ts";
import { hasFineTime, isWellTyped, refuseIncomparable, toDatabase, type Column } from "./column.ts";
import type { UniqueKey } from "./table.ts";

/** One value for each of a unique key's columns, as a Store takes them. */
export type Key = readonly unknown[];

/** Null for a key of the right types that no row can have. Anything mistyped throws. */
export function readKey(
  uniqueKey: UniqueKey,
  source: unknown,
  constraints: Fields = {},
  isFromParam = false,
): Key | null {
  const { name, fields } = uniqueKey.identity;
  const checked = checkedSource(name, fields, source);
  const isTuple = Array.isArray(checked);
  let isPossible = true;
  const key = uniqueKey.columns.map((column, at) => {
    const { field, part } = column;
    let input: unknown = isTuple ? checked[at] : asFields(checked)[field];
    if (input === undefined && at >= fields.length) input = constraintIn(constraints, name, field);
    refuseIncomparable(uniqueKey.table, column, input, isFromParam);
    const value = toDatabase(column, input);
    if (value !== undefined) return value;
    if (!isWellTyped(part, input) && !accepts(part, input)) {
      throw invalidPart(name, field, input, part.expected);
    }
    isPossible = false;
    return undefined;
  });
  return isPossible ? key : null;
}

/** A param or a tuple has no room for a constraint column, so a call's `where` may supply it. */
function constraintIn(constraints: Fields, name: string, field: string): unknown {
  const value = own(constraints, field);
  if (value !== undefined) return value;
  throw new InvalidKeyError(
    name,
    `the constraint column "${field}" is missing. Pass a row that includes it, or give its value in \`where\`.`,
    field,
  );
}

export function checkedList(name: string, sources: unknown): readonly unknown[] {
  if (Array.isArray(sources)) return sources;
  throw new InvalidKeyError(name, `the keys are ${describe(sources)}. Pass a list of keys.`);
}

/** Whether several rows may be read with this key: it is unguarded, or they share its millisecond. */
export function mayRepeat(uniqueKey: UniqueKey, key: Key): boolean {
  return isUnguarded(uniqueKey, key) || hasFineTime(uniqueKey.keyColumns);
}

/** Whether no index may stop a second row with this key: SQL lets nulls repeat, and a partial index skips rows. */
export function isUnguarded({ identity, isPartial }: UniqueKey, key: Key): boolean {
  return isPartial || key.some((value, at) => value === null && at < identity.fields.length);
}

export function keyOfRow(columns: readonly Column[], row: Fields): Key {
  return columns.map(({ field }) => row[field]);
}

/** A primitive that two values share only if they are the same. One of a wrong type equals none. */
export function comparable({ part, description }: Column, value: unknown): unknown {
  if (value === null || (typeof value === "number" && part.kind === "int")) return value;
  if (typeof value !== "string" || part.kind !== "string")
    return part.toText(value) ?? Symbol("unknown");
  // A Char column pads what it returns, and ignores the padding when it compares.
  return description.native === "Char" ? withoutPadding(value) : value;
}

/** Whether two values of one column, as Prisma gives or takes them, are the same. */
export function isSameValue(a: unknown, b: unknown): boolean {
  const textOf = (value: unknown) =>
    JSON.stringify(value, (_, one: unknown) => (typeof one === "bigint" ? `${one}` : one));
  return a === b || (typeof a === "object" && textOf(a) === textOf(b));
}

/** An order of keys that is the same in every process. It need not be the database's. */
export function compareKeys(columns: readonly Column[]): (a: Key, b: Key) => number {
  return (a, b) => {
    for (const [at, column] of columns.entries()) {
      const [first, second] = [comparable(column, a[at]), comparable(column, b[at])];
      if (first === second) continue;
      if (typeof first === "number" && typeof second === "number") return first - second;
      return String(first) < String(second) ? -1 : 1;
    }
    return 0;
  };
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

/** The key of a stored row, to go back into a query. Throws if it can't be trusted there. */
export function storedKey(model: string, columns: readonly Column[], stored: Fields): Key {
  const key = keyOfRow(columns, stored);
  for (const [at, { field, part }] of columns.entries()) {
    if (accepts(part, key[at])) continue;
    throw new TypeError(
      `${model}: "${field}" was read as ${describe(key[at])}, which is not ${part.expected}. If a query extension changes it, make the change in a \`result\` extension.`,
    );
  }
  return key;
}

/** Any character set holds ASCII. Other text may be foreign to a column's. */
export function hasTextBeyondAscii(key: Key): boolean {
  return key.some((value) => typeof value === "string" && /\P{ASCII}/u.test(value));
}
