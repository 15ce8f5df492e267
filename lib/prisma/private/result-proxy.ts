import type { Fields } from "../../core/fields.ts";
import type { Column } from "../../store/table/column.ts";
import { storedKey, type Key } from "../../store/table/keys.ts";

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

/** The key of a row that was read, to go back into a query. */
export function keyAsStored(model: string, columns: readonly Column[], row: Fields): Key {
  return storedKey(model, columns, asStored(columns, row));
}
