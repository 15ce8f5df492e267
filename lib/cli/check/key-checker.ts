import { inspect, isDeepStrictEqual } from "node:util";
import { InvalidKeyError } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { TimeFormatError } from "../../prisma/table/date-formats.ts";
import { MAX_PRERENDERED_LENGTH } from "../../routes/prerender-limit.ts";
import { AmbiguousKeyError, IncomparableKeyError } from "../../store/table/errors.ts";
import type { Table } from "../../store/table/table.ts";
import type { Reader } from "./connect.ts";
import type { Finding } from "./finding.ts";
import { rowFinding, type RowCode } from "./row-findings.ts";
import { selectKeys } from "./stream-rows.ts";

const MAX_EXAMPLES = 5;

/** Checks rows against one unique key, a batch at a time, and keeps the tally. */
export function keyChecker(table: Table, key: string, reader: Reader) {
  const isIdentity = key === table.identity?.key;
  const uniqueKey = table.uniqueKey(isIdentity ? undefined : key);
  const { fields, parts, toParam, fromParam } = uniqueKey.identity;
  const select = selectKeys(table);
  const args = { select, ...(!isIdentity && { by: key }) };
  const tally = new Map<RowCode, { rows: number; examples: string[] }>();
  // Two stored times can be read as one Date. The lookup then finds a row that looks right.
  const hasTime = Object.values(parts).some(({ kind }) => /date|time/.test(kind));
  const seen = new Set<string>();

  function note(code: RowCode, row: Fields): void {
    const entry = tally.get(code) ?? { rows: 0, examples: [] };
    tally.set(code, entry);
    if (entry.rows++ >= MAX_EXAMPLES) return;
    const value = (field: string) =>
      inspect(row[field], { maxStringLength: 60, breakLength: Infinity, compact: true });
    entry.examples.push(fields.map((field) => `${field}: ${value(field)}`).join(", "));
  }

  const hasNull = (row: Fields) => fields.some((field) => row[field] === null);

  /** The key as a page would have it, after the trip through a URL. */
  function roundTrip(row: Fields) {
    try {
      const param = toParam(row);
      const parsed = fromParam(param);
      if (!parsed) return note("too-long-to-read", row);
      if (isIdentity && param.length > MAX_PRERENDERED_LENGTH) note("too-long-to-prerender", row);
      return { row, param, parsed };
    } catch (error) {
      if (!(error instanceof InvalidKeyError)) throw error;
      return note("invalid-key", row);
    }
  }

  /** One ambiguous or refused key fails the whole call, so the list is halved until that key is alone. */
  async function find(keys: readonly Fields[]): Promise<(Fields | null | "several")[]> {
    try {
      return await reader.findManyByKey(keys, args);
    } catch (error) {
      if (error instanceof TimeFormatError) {
        const found = (await find(keys.filter((_, at) => !error.missed[at]))).values();
        return error.missed.map((isMissed) => (isMissed ? null : (found.next().value ?? null)));
      }
      const isAmbiguous = error instanceof AmbiguousKeyError;
      if (!isAmbiguous && !(error instanceof IncomparableKeyError)) throw error;
      if (keys.length === 1) return [isAmbiguous ? "several" : null];
      const half = keys.length >> 1;
      return [...(await find(keys.slice(0, half))), ...(await find(keys.slice(half)))];
    }
  }

  return {
    async check(rows: readonly Fields[]): Promise<void> {
      // In a key that is not the identity, a null only means that the row has no such key.
      const trips = rows.flatMap((row) => ((isIdentity || !hasNull(row)) && roundTrip(row)) || []);
      // A row that a partial index leaves out is not found by its key, and that is no fault.
      if (uniqueKey.isPartial) return;
      const matches = await find(trips.map(({ parsed }) => parsed));
      trips.forEach(({ row, param }, at) => {
        const match = matches[at];
        if (match === "several") return note("ambiguous-key", row);
        const isSame = (field: string) => isDeepStrictEqual(match?.[field], row[field]);
        if (!Object.keys(select).every(isSame) || seen.has(param)) note("row-not-found", row);
        else if (hasTime) seen.add(param);
      });
    },

    findings: (): Finding[] =>
      Array.from(tally, ([code, entry]) => ({
        ...rowFinding(code, uniqueKey, entry.rows),
        ...entry,
      })),
  };
}
