import type { Column } from "./column.ts";
import { comparable, type Key } from "./keys.ts";

type Level = Map<unknown, unknown>;

/** A map from keys, by their values. It has a level for each column, so no key is joined into text. */
export class KeyMap<Value> {
  readonly #columns: readonly Column[];
  readonly #ignored: number;
  readonly #top: Level = new Map();
  /** In the order added. */
  readonly values: Value[] = [];

  /** Of the column at `ignored`, it only matters whether it is null. */
  constructor(columns: readonly Column[], ignored = -1) {
    this.#columns = columns;
    this.#ignored = ignored;
  }

  get(key: Key): Value | undefined {
    let found = this.#top.get(null);
    for (let at = 0; found && at < this.#columns.length; at++) {
      found = (found as Level).get(this.#stepAt(key, at));
    }
    return found as Value | undefined;
  }

  getOrAdd(key: Key, make: (key: Key) => Value & object): Value {
    let level = this.#top;
    let step: unknown = null;
    for (let at = 0; at < this.#columns.length; at++) {
      let next = level.get(step) as Level | undefined;
      if (!next) level.set(step, (next = new Map()));
      level = next;
      step = this.#stepAt(key, at);
    }
    let value = level.get(step) as Value | undefined;
    if (!value) {
      level.set(step, (value = make(key)));
      this.values.push(value);
    }
    return value;
  }

  #stepAt(key: Key, at: number): unknown {
    return at === this.#ignored ? key[at] === null : comparable(this.#columns[at]!, key[at]);
  }
}
