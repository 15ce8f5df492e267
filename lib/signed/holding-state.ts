import { isPlainObject, type Fields } from "../core/fields.ts";
import type { WriteRequest } from "../finder/finder-types.ts";
import type { Binding } from "../resource/binding.ts";
import { readNotingMiss } from "../routes/row-text.ts";

/** The same resource, whose writes reach a row only while it is in the state that it was read in. So a link is spent once. */
export function holdingState(binding: Binding, stateOf: (row: unknown) => unknown): Binding {
  const { door } = binding;
  const holding = (row: Fields, request: WriteRequest): WriteRequest => ({
    ...request,
    unchanged: { row, fields: fieldsRead(row, stateOf) },
  });
  return {
    ...binding,
    door: {
      ...door,
      update: (row, data, request, context) =>
        door.update(row, data, holding(row, request), context),
      delete: (row, request, context) => door.delete(row, holding(row, request), context),
    },
  };
}

/** While these fields keep their values, the function takes the same branches to the same result. */
export function fieldsRead(row: Fields, stateOf: (row: unknown) => unknown): string[] {
  const read = new Set<string>();
  function watched(fields: Fields, prefix: string): Fields {
    function get(_: Fields, name: string | symbol): unknown {
      const value: unknown = Reflect.get(fields, name);
      if (typeof name !== "string" || value === undefined) return value;
      read.add(prefix + name);
      return isPlainObject(value) ? watched(value, `${prefix}${name}.`) : value;
    }
    return new Proxy(fields, { get });
  }
  // A bare key, with which the app writes for itself, has no state to hold.
  readNotingMiss(stateOf, watched(row, ""));
  return [...read];
}
