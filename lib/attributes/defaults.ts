import { isPlainObject, mapValues, type Fields } from "../core/fields.ts";

/** A value, or a function of the fields so far. */
export type Default =
  | ((fields: Readonly<Record<string, unknown>>) => unknown)
  | NonNullable<unknown>
  | null;

/** A default that also replaces null. Made by `evenIfNull`. */
export class EvenIfNull<Value = Default> {
  // Keeps a default such as `{ value: 1 }` from matching this type.
  declare protected readonly brand: never;
  readonly value: Value;

  constructor(value: Value) {
    this.value = value;
    Object.freeze(this);
  }
}

/**
 * Marks a default that replaces an explicit null as well as a missing value.
 *
 * ```ts
 * attributes({ defaults: { price: evenIfNull("0") } }).apply({ price: null }); // { price: "0" }
 * ```
 */
export function evenIfNull<const Value extends Default>(value: Value): EvenIfNull<Value> {
  return new EvenIfNull(copy(value) as Value);
}

export function needsDefault(rule: Default, value: unknown): boolean {
  return value === undefined || (value === null && rule instanceof EvenIfNull);
}

export function defaultValue(rule: Default, fields: Readonly<Fields>): unknown {
  const source: unknown = rule instanceof EvenIfNull ? rule.value : rule;
  // A function's result is copied too, as it may be a constant or another field's list.
  return copy(typeof source === "function" ? source(fields) : source);
}

/** Unlike `structuredClone`, leaves instances such as Prisma's `Decimal` and `DbNull` intact. */
export function copy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copy);
  if (isPlainObject(value)) return mapValues(value, copy);
  if (value instanceof Date) return new Date(value);
  // A Buffer's own `slice` would share its memory.
  if (value instanceof Uint8Array) return Uint8Array.prototype.slice.call(value);
  if (value instanceof Set) return new Set(Array.from(value, copy));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, copy(item)]));
  return value;
}
