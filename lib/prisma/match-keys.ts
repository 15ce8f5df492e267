import type { Fields } from "../core/codec.ts";
import type { Column } from "./column.ts";
import { AmbiguousKeyError } from "./errors.ts";
import { keyOfRow, keyPrint, type Key } from "./keys.ts";
import { statementsFor, type Limits, type Statement } from "./statements.ts";

export interface Search {
  readonly name: string;
  readonly columns: readonly Column[];
  readonly limits: Limits;
  fetch(filter: Fields): Promise<Fields[]>;
  /** Cheaper statements for the first keys of a list, which may find other rows as well. */
  readonly shortcut?: (keys: readonly Key[]) => Promise<Statement[]>;
  /** How many statements may run at once. */
  readonly concurrency?: number;
}

/**
 * The row of each key, in order. Only the database knows which values it holds equal, so a key
 * that no row spells exactly is asked for again, until it is alone or nothing comes back.
 */
export async function matchKeys(search: Search, keys: readonly (Key | null)[]) {
  const { name, columns, limits } = search;
  const hasText = columns.some(({ part }) => part.kind === "string");
  const printOf = (row: Fields) => keyPrint(columns, keyOfRow(columns, row));

  const distinct = new Map<string, Key>();
  const prints = new Map<Key, string>();
  const asked = keys.map((key) => {
    if (!key) return undefined;
    const print = keyPrint(columns, key);
    if (!distinct.has(print)) {
      distinct.set(print, key);
      prints.set(key, print);
    }
    return print;
  });
  const found = new Map<string | undefined, Fields>();

  async function run(statements: Iterable<Statement>): Promise<void> {
    for (const statement of statements) {
      const rows = await search.fetch(statement.filter);
      if (!rows.length) continue;
      if (statement.keys.length === 1) {
        settle(statement.keys[0]!, rows);
        continue;
      }
      const unsure = matchExactly(statement.keys, rows);
      const size = unsure.length < statement.keys.length ? Infinity : Math.ceil(unsure.length / 2);
      await run(statementsFor(columns, unsure.slice(0, size), limits));
      await run(statementsFor(columns, unsure.slice(size), limits));
    }
  }

  function settle(key: Key, rows: readonly Fields[]): void {
    if (rows.length > 1 && key.includes(null)) {
      throw new AmbiguousKeyError(
        name,
        columns.map(({ field }) => field),
      );
    }
    // Two spellings of one key give the same object.
    const row = found.get(printOf(rows[0]!)) ?? rows[0]!;
    found.set(printOf(row), row).set(prints.get(key), row);
  }

  /** Returns the keys that this did not settle. */
  function matchExactly(open: readonly Key[], rows: readonly Fields[]): Key[] {
    const alike = new Map<string, number>();
    let hasStrays = false;
    for (const row of rows) {
      const key = keyOfRow(columns, row);
      const print = keyPrint(columns, key);
      if (!found.has(print)) found.set(print, row);
      if (!distinct.has(print)) hasStrays = true;
      if (key.includes(null)) alike.set(folded(key), (alike.get(folded(key)) ?? 0) + 1);
    }
    return open.filter((key) => {
      if (key.includes(null) && alike.get(folded(key))! > 1) return true;
      return (hasText || hasStrays) && !found.has(prints.get(key));
    });
  }

  /** The same for keys that a collation might hold equal. It only raises a suspicion. */
  function folded(key: Key): string {
    const fold = (text: string) =>
      text
        .normalize("NFKD")
        .replace(/[^\p{L}\p{N}]/gu, "")
        .toUpperCase();
    return keyPrint(
      columns,
      key.map((value, at) =>
        value !== null && columns[at]!.part.kind === "string" ? fold(value as string) : value,
      ),
    );
  }

  const open = [...distinct.values()];
  const quick = (await search.shortcut?.(open)) ?? [];
  const rest = open.slice(quick.reduce((sum, statement) => sum + statement.keys.length, 0));
  // The workers draw on one generator, which a failure in any of them closes.
  const queue = (function* () {
    yield* quick;
    yield* statementsFor(columns, rest, limits);
  })();
  await Promise.all(Array.from({ length: search.concurrency ?? 1 }, () => run(queue)));
  return asked.map((print) => found.get(print) ?? null);
}
