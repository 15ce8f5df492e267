import type { Column } from "./column.ts";
import { comparable, type Key } from "./keys.ts";

interface Level<Value> {
  next?: Map<unknown, Level<Value>>;
  value?: Value;
}

/** A map from keys, by their values. It has a level for each column, so no key is joined into text. */
export class KeyMap<Value extends object> {
  readonly #columns: readonly Column[];
  readonly #ignored: number;
  readonly #top: Level<Value> = {};
  /** In the order added. */
  readonly values: Value[] = [];

  /** Of the column at `ignored`, it only matters whether it is null. */
  constructor(columns: readonly Column[], ignored = -1) {
    this.#columns = columns;
    this.#ignored = ignored;
  }

  get(key: Key): Value | undefined {
    return this.#columns.reduce<Level<Value> | undefined>(
      (level, column, at) => level?.next?.get(this.#step(column, key, at)),
      this.#top,
    )?.value;
  }

  getOrAdd(key: Key, make: (key: Key) => Value): Value {
    const last = this.#columns.reduce((level: Level<Value>, column, at) => {
      const step = this.#step(column, key, at);
      let next = (level.next ??= new Map()).get(step);
      if (!next) level.next.set(step, (next = {}));
      return next;
    }, this.#top);
    if (!last.value) this.values.push((last.value = make(key)));
    return last.value;
  }

  #step(column: Column, key: Key, at: number): unknown {
    return at === this.#ignored ? key[at] === null : comparable(column, key[at]);
  }
}

export function distinctKeys(columns: readonly Column[], keys: readonly (Key | null)[]): Key[] {
  const distinct = new KeyMap<Key>(columns);
  for (const key of keys) if (key) distinct.getOrAdd(key, () => key);
  return distinct.values;
}
