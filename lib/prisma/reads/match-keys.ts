import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { hasFineTime, type Column } from "../../store/table/column.ts";
import { AmbiguousKeyError } from "../../store/table/errors.ts";
import { KeyMap } from "../../store/table/key-map.ts";
import { keyOfRow, type Key } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import { inParallel } from "../client/in-parallel.ts";
import { asStored } from "../private/result-proxy.ts";
import type { Limits } from "../table/limits.ts";
import { statementsFor, type Statement } from "../table/statements.ts";
import { nothingFound, unlessUnfitKey } from "../table/unfit-text.ts";

export interface Search {
  readonly name: string;
  readonly table: Table;
  readonly columns: readonly Column[];
  /** Whether rows may share even a key that has no null. */
  readonly isPartial?: boolean;
  readonly limits: Limits;
  fetch(filter: Fields): Promise<Fields[]>;
  /** Cheaper statements to try first, which may find other rows as well. */
  readonly firstTry?: ((keys: readonly Key[]) => Promise<Statement[]>) | undefined;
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
export async function matchKeys(search: Search, keys: readonly (Key | null)[]) {
  const { name, table, columns, limits, isPartial = false } = search;
  const keyOf = (row: Fields) => keyOfRow(columns, asStored(columns, row));
  const isShared = isPartial || hasFineTime(columns);
  const mayRepeat = (key: Key) => isShared || key.includes(null);
  const hasText = columns.some(({ part }) => part.kind === "string");
  const matches = new KeyMap<KeyMatch>(columns);
  const asking = (key: Key) => ({ key, isAsked: true, row: null });
  const asked = keys.map((key) => key && matches.getOrAdd(key, asking));

  async function run(statements: Iterable<Statement>): Promise<void> {
    for (const statement of statements) {
      const rows = await unlessUnfit(statement.keys, search.fetch(statement.filter));
      if (rows?.length === 0) continue;
      if (statement.keys.length === 1) {
        if (rows) settle(present(statement.keys[0]), rows);
        continue;
      }
      const unsure = rows ? matchExactly(statement.keys, rows) : statement.keys;
      const size = unsure.length < statement.keys.length ? Infinity : Math.ceil(unsure.length / 2);
      await run(statementsFor(columns, unsure.slice(0, size), limits));
      await run(statementsFor(columns, unsure.slice(size), limits));
    }
  }

  /** One key that its column can't hold fails the whole statement, which then settles nothing. */
  function unlessUnfit<T>(open: readonly Key[], query: Promise<T>) {
    return unlessUnfitKey<T | null>(table, open, query, nothingFound);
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
  const cheaper = search.firstTry && (await unlessUnfit(open, search.firstTry(open)));
  const statements = cheaper ?? statementsFor(columns, open, limits);
  await inParallel(search.concurrency ?? 1, statements, (statement) => run([statement]));
  return asked.map((match) => match?.row ?? null);
}
