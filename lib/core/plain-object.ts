/** Whether it is an object literal, as opposed to a list, a Date, a Decimal or another instance. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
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
