import type { Fields } from "../../core/fields.ts";
import type { Term } from "../../store/order.ts";
import { KeyMap } from "../../store/table/key-map.ts";
import type { Key } from "../../store/table/keys.ts";
import { sameAs } from "./keyset.ts";

// A cursor holds a time to the millisecond, and the database may sort by microseconds. So rows of
// one millisecond are treated as a tie, and are put in the order of the remaining terms.

/** So many rows at a time can be named by their keys in one statement. */
export const MAX_FINE_ROWS = 200;

export interface SortedReader {
  readonly name: string;
  /** The terms of the key. */
  readonly key: readonly Term[];
  /** The first rows that match all the filters, in the database's own order. */
  query(filters: readonly Fields[], terms: readonly Term[], count: number): Promise<Fields[]>;
  valuesOf(terms: readonly Term[], row: Fields): Key;
}

export async function readInOrder(
  reader: SortedReader,
  filters: readonly Fields[],
  terms: readonly Term[],
  count: number,
): Promise<Fields[]> {
  const at = terms.findIndex(({ isFine }) => isFine);
  if (at < 0) return distinct(reader, await reader.query(filters, terms, count));

  // One more shows whether the last millisecond has further rows.
  const rows = distinct(reader, await reader.query(filters, terms, count + 1));
  const upToFine = terms.slice(0, at + 1);
  const runs = runsOf(rows, (row) => Number(reader.valuesOf(upToFine, row)[at] ?? Infinity));
  const others = terms.toSpliced(at, 1);
  const [lastRun = [], last] = [runs.at(-1), rows.at(-1)];
  if (rows.length <= count || lastRun.length === 1 || !last) {
    return (await withTiesBroken(reader, filters, others, runs)).slice(0, count);
  }

  // The last tie was cut short, so it is read again by itself.
  const tie = sameAs(upToFine, reader.valuesOf(upToFine, last));
  const inTie =
    at === 0
      ? lastRun
      : await reader.query([tie, byTheirKeys(reader, lastRun)], [], lastRun.length);
  const isInTie = ranks(reader, inTie);
  const before = runs.with(
    -1,
    lastRun.filter((row) => isInTie(row) === undefined),
  );
  const kept = await withTiesBroken(reader, filters, others, before);
  return [
    ...kept,
    ...(await readInOrder(
      reader,
      [...filters, tie],
      terms.slice(at + 1),
      Math.max(count - kept.length, 1),
    )),
  ].slice(0, count);
}

/** Only the database knows how text sorts, so it is asked for the order of the tied rows. */
async function withTiesBroken(
  reader: SortedReader,
  filters: readonly Fields[],
  others: readonly Term[],
  runs: readonly Fields[][],
) {
  const tied = runs.filter((run) => run.length > 1).flat();
  if (!tied.length) return runs.flat();
  const rankOf = ranks(
    reader,
    await readInOrder(reader, [...filters, byTheirKeys(reader, tied)], others, tied.length),
  );
  // A row with no rank has been deleted since.
  const inOrder = (run: Fields[]) =>
    run
      .filter((row) => rankOf(row) !== undefined)
      .sort((a, b) => Number(rankOf(a)) - Number(rankOf(b)));
  return runs.flatMap((run) => (run.length > 1 ? inOrder(run) : run));
}

/** Cuts the rows wherever the value changes. */
function runsOf(rows: readonly Fields[], valueOf: (row: Fields) => number): Fields[][] {
  const runs: Fields[][] = [];
  let previous: number | undefined;
  for (const row of rows) {
    if (valueOf(row) !== previous) runs.push([]);
    runs.at(-1)?.push(row);
    previous = valueOf(row);
  }
  return runs;
}

function byTheirKeys(reader: SortedReader, rows: readonly Fields[]): Fields {
  return { OR: rows.map((row) => sameAs(reader.key, reader.valuesOf(reader.key, row))) };
}

/** The place of a row among these, by its key. */
function ranks(reader: SortedReader, rows: readonly Fields[]): (row: Fields) => number | undefined {
  const places = new KeyMap<{ at: number }>(reader.key.map(({ column }) => column));
  for (const [at, row] of rows.entries())
    places.getOrAdd(reader.valuesOf(reader.key, row), () => ({ at }));
  return (row) => places.get(reader.valuesOf(reader.key, row))?.at;
}

/** No cursor can stand between two rows whose keys differ only in microseconds. */
function distinct(reader: SortedReader, rows: Fields[]): Fields[] {
  const fine = reader.key.find(({ isFine }) => isFine);
  const rankOf = fine && ranks(reader, rows);
  if (!rankOf || rows.every((row, at) => rankOf(row) === at)) return rows;
  throw new TypeError(
    `${reader.name}: can't page by "${fine.column.field}", since two keys differ by less than the millisecond that a Date holds. Page by another key.`,
  );
}
