import { present } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import { inParallel } from "../core/in-parallel.ts";
import type { StoredRows } from "./store.ts";
import { hasFineTime, type Column } from "./table/column.ts";
import { AmbiguousKeyError } from "./table/errors.ts";
import { KeyMap } from "./table/key-map.ts";
import { keyOfRow, type Key } from "./table/keys.ts";

/** How the rows of some keys are fetched. A `Batch` is what one statement asks for. */
export interface KeySearch<Batch extends { readonly keys: readonly Key[] }> extends StoredRows {
  readonly name: string;
  readonly columns: readonly Column[];
  /** Whether rows may share even a key that has no null. */
  readonly isPartial?: boolean;
  split(keys: readonly Key[]): Batch[];
  /** Null if the database refuses one of the keys, which then settles none of them. */
  fetch(batch: Batch): Promise<Fields[] | null>;
  /** Cheaper batches to try first, which may find other rows as well. */
  readonly firstTry?: ((keys: readonly Key[]) => Promise<Batch[] | null>) | undefined;
  /** How many statements may run at once. */
  readonly concurrency?: number;
}

interface KeyMatch {
  readonly key: Key;
  readonly isAsked: boolean;
  row: Fields | null;
}

/**
 * The row of each key, in order. Only the database knows which values it holds equal, so a key
 * that no row spells exactly is asked for again, until it is alone or nothing comes back.
 */
export async function matchKeys<Batch extends { readonly keys: readonly Key[] }>(
  search: KeySearch<Batch>,
  keys: readonly (Key | null)[],
) {
  const { name, columns, asStored, isPartial = false } = search;
  const keyOf = (row: Fields) => keyOfRow(columns, asStored(columns, row));
  const isShared = isPartial || hasFineTime(columns);
  const mayRepeat = (key: Key) => isShared || key.includes(null);
  const hasText = columns.some(({ part }) => part.kind === "string");
  const matches = new KeyMap<KeyMatch>(columns);
  const asking = (key: Key) => ({ key, isAsked: true, row: null });
  const asked = keys.map((key) => key && matches.getOrAdd(key, asking));

  async function run(statements: Iterable<Batch>): Promise<void> {
    for (const statement of statements) {
      const rows = await search.fetch(statement);
      if (rows?.length === 0) continue;
      if (statement.keys.length === 1) {
        if (rows) settle(present(statement.keys[0]), rows);
        continue;
      }
      const unsure = rows ? matchExactly(statement.keys, rows) : statement.keys;
      const size = unsure.length < statement.keys.length ? Infinity : Math.ceil(unsure.length / 2);
      await run(search.split(unsure.slice(0, size)));
      await run(search.split(unsure.slice(size)));
    }
  }

  function settle(key: Key, rows: readonly Fields[]): void {
    if (rows.length > 1 && mayRepeat(key)) {
      throw new AmbiguousKeyError(
        name,
        columns.map(({ field }) => field),
      );
    }
    // Two spellings of one key give the same object.
    const row = present(rows[0]);
    const stored = keyOf(row);
    const own = matches.getOrAdd(stored, () => ({ key: stored, isAsked: false, row: null }));
    matches.getOrAdd(key, asking).row = own.row ??= row;
  }

  /** Returns the keys that this did not settle. */
  function matchExactly(open: readonly Key[], rows: readonly Fields[]): Key[] {
    const alike = new KeyMap<Fields[]>(columns);
    let hasStrays = false;
    for (const row of rows) {
      const key = keyOf(row);
      const match = matches.get(key);
      if (match?.isAsked) match.row ??= row;
      else hasStrays = true;
      if (mayRepeat(key)) alike.getOrAdd(folded(key), () => []).push(row);
    }
    return open.filter((key) => {
      if (mayRepeat(key) && (alike.get(folded(key))?.length ?? 0) > 1) return true;
      return (hasText || hasStrays) && !matches.get(key)?.row;
    });
  }

  /** The same for keys that a collation might hold equal. It only raises a suspicion. */
  function folded(key: Key): Key {
    const fold = (text: string) =>
      text
        // First, since normalising a long run of marks takes quadratic time.
        .replace(/\p{M}/gu, "")
        .normalize("NFKD")
        .replace(/[^\p{L}\p{N}]/gu, "")
        .toUpperCase();
    return key.map((value, at) =>
      typeof value === "string" && columns[at]?.part.kind === "string" ? fold(value) : value,
    );
  }

  const open = matches.values.map(({ key }) => key);
  const statements = (await search.firstTry?.(open)) ?? search.split(open);
  await inParallel(search.concurrency ?? 1, statements, (statement) => run([statement]));
  return asked.map((match) => match?.row ?? null);
}
