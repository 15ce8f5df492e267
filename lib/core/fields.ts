/** A row, a key or a filter, as code that knows no model sees it. */
export type Fields = Record<string, unknown>;

/** Any value as something to read properties from. What has none gives an empty object. */
export function asFields(value: unknown): Fields {
  return (value ?? {}) as Fields;
}

/** Whether it is an object literal, as opposed to a list, a Date, a Decimal or another instance. */
export function isPlainObject(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  // Not compared with Object.prototype, as the value may come from another realm.
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A property of the object itself. A field may be named `constructor`, which every object inherits. */
export function own<Value>(
  object: Readonly<Record<string, Value>>,
  name: string,
): Value | undefined {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

export function mapValues<From, To>(
  object: Readonly<Record<string, From>>,
  change: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(
    Object.entries(object).map(([name, value]) => [name, change(value, name)]),
  );
}

export function pickFields(from: Fields, names: readonly string[]): Fields {
  return Object.fromEntries(names.map((name) => [name, from[name]]));
}

export function omitFields(from: Fields, names: readonly string[]): Fields {
  return Object.fromEntries(Object.entries(from).filter(([name]) => !names.includes(name)));
}
