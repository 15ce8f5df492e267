import { own } from "../../core/fields.ts";
import { withIndex, WriteError } from "../../finder/write-error.ts";
import { toDatabase } from "../../store/table/column.ts";
import { KeyMap } from "../../store/table/key-map.ts";
import type { Key } from "../../store/table/keys.ts";
import { requiredFieldsOf, type Table, type UniqueKey } from "../../store/table/table.ts";
import { uniqueKeyAmong } from "../../store/table/unique-keys.ts";
import { findAmong } from "../rows/queries.ts";
import type { Visit } from "../visit.ts";
import { asRefusal } from "../writes/refusals.ts";
import { keyOfProposed } from "../writes/taken-outside.ts";
import type { NewRow } from "./new-rows.ts";

// A database does not say which of many rows it has refused, so that is worked out afterwards.

/** The client's or the database's refusal as a `WriteError`. Any other error is given as it is. */
export async function refusalOfNew(visit: Visit, rows: readonly NewRow[], cause: unknown) {
  const { store, table } = visit;
  if (cause instanceof WriteError) return cause;
  if (store.failureOf(cause)?.kind === "malformed")
    return firstMalformed(table, rows, cause) ?? cause;
  const values = Object.fromEntries(rows.flatMap((row) => Object.entries(row.values)));
  const refusal = asRefusal({ store, table, values }, cause);
  if (!(refusal instanceof WriteError)) return refusal;
  const isAsked = rows.length > 1 && refusal.reason === "taken";
  const culprit = isAsked
    ? await firstTaken(visit, rows, refusal.fields)
    : rows.length === 1 && rows[0];
  return culprit ? withIndex(table.name, refusal, culprit.index) : refusal;
}

function firstMalformed(table: Table, rows: readonly NewRow[], cause: unknown) {
  const { name, columns } = table;
  const required = requiredFieldsOf(table);
  function isMistyped(field: string, value: unknown): boolean {
    const { kind, list } = own(columns, field) ?? {};
    if (kind === "json") return value === null;
    const isUnfit = (one: unknown) => toDatabase(table.column(field), one) === undefined;
    return list ? !Array.isArray(value) || value.some(isUnfit) : isUnfit(value);
  }
  for (const { values, index } of rows) {
    const mistyped = Object.keys(values).filter((field) => isMistyped(field, values[field]));
    if (mistyped.length) return new WriteError(name, "invalid", mistyped, { cause, index });
    const missing = required.filter((field) => !Object.hasOwn(values, field));
    if (missing.length)
      return new WriteError(name, "invalid", missing, { cause, index, code: "missing" });
  }
  return undefined;
}

/** The first row whose key an earlier row of the call has, or else a stored one. */
async function firstTaken(visit: Visit, rows: readonly NewRow[], fields: readonly string[]) {
  const uniqueKey = uniqueKeyAmong(visit.table, fields);
  if (!uniqueKey) return undefined;
  const keys = rows.map((row) => keyOfProposed(uniqueKey, row.proposed));
  const repeated = rows[firstRepeat(uniqueKey, keys)];
  if (repeated) return repeated;
  // The failure may have ended the app's own transaction, which then answers nothing.
  const stored = await findAmong(visit, { uniqueKey, keys }, uniqueKey.covered).catch(() => []);
  return rows[stored.findIndex(Boolean)];
}

/** The position of the first key that has come before, or -1. */
export function firstRepeat({ columns }: UniqueKey, keys: readonly (Key | null)[]): number {
  const seen = new KeyMap<{ at: number }>(columns);
  return keys.findIndex((key, at) => key && seen.getOrAdd(key, () => ({ at })).at !== at);
}
