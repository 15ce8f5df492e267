import { asFields, isPlainObject } from "../core/fields.ts";

// Options and filters as an app writes them.

/** Options may come from a variable, which TypeScript does not check for extra ones. */
export function refuseUnknown(name: string, given: object, known: readonly string[]): void {
  const [stray] =
    Object.entries(given).find(
      ([option, value]) => value !== undefined && !known.includes(option),
    ) ?? [];
  if (stray)
    throw new TypeError(
      `${name}: "${stray}" is not an option here. The options are ${known.join(", ")}.`,
    );
}

/** Refuses an `undefined` at any depth, which Prisma would read as "no condition". */
export function checkWhere(name: string, where: unknown, label = "where"): void {
  function checkInside(filter: object, path: string): void {
    for (const [key, value] of Object.entries(filter)) {
      if (value === undefined) {
        throw new TypeError(
          `${name}: ${path}.${key} is undefined, which would match every row. Pass a value, or leave the condition out.`,
        );
      }
      if (Array.isArray(value) || isPlainObject(value)) checkInside(value, `${path}.${key}`);
    }
  }
  if (where === undefined) return;
  if (typeof where === "object" && where && !Array.isArray(where)) return checkInside(where, label);
  throw new TypeError(`${name}: ${label} is not an object. Pass a filter, or leave it out.`);
}

/** `Prisma.skip`, which says on purpose what `undefined` says by accident. */
export function isSkip(value: unknown): boolean {
  return typeof asFields(value).ifUndefined === "function";
}

/** One item is taken wherever a list is. */
export function listOf(value: unknown): unknown[] {
  return [value].flat().filter((item) => item !== undefined && !isSkip(item));
}
