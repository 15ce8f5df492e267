import { describe } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { accepts } from "../../core/part.ts";
import type { Column } from "./column.ts";
import { keyOfRow, type Key } from "./keys.ts";

const TARGET = Symbol("target");

/**
 * A row as the database gave it. A `result` extension wraps a row in a Proxy, which may show a key
 * field as another value or type, and gives no `value` in the descriptor of such a field.
 */
export function asStored(columns: readonly Pick<Column, "field">[], row: Fields): Fields {
  const isComputed = columns.some(
    ({ field }) => Object.getOwnPropertyDescriptor(row, field)?.value === undefined,
  );
  if (!isComputed) return row;
  // The Proxy passes a new property on to its target, and so the getter's `this` is that target.
  Object.defineProperty(row, TARGET, {
    configurable: true,
    get(this: Fields) {
      return this;
    },
  });
  const target: Fields = Reflect.get(row, TARGET);
  Reflect.deleteProperty(row, TARGET);
  return target;
}

/** The key of a row that was read, to go back into a query. Throws if it can't be trusted there. */
export function storedKey(model: string, columns: readonly Column[], row: Fields): Key {
  const key = keyOfRow(columns, asStored(columns, row));
  for (const [at, { field, part }] of columns.entries()) {
    if (accepts(part, key[at])) continue;
    throw new TypeError(
      `${model}: "${field}" was read as ${describe(key[at])}, which is not ${part.expected}. If a query extension changes it, make the change in a \`result\` extension.`,
    );
  }
  return key;
}
