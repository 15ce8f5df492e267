import { asFields, isPlainObject, type Fields } from "../core/fields.ts";

// Options and filters as an app writes them.

/** Options may come from a variable, which TypeScript does not check for extra ones. */
export function refuseUnknown(name: string, given: object, known: readonly string[]): void {
  const [stray] =
    Object.entries(given).find(
      ([option, value]) => value !== undefined && !known.includes(option),
    ) ?? [];
  if (stray)
    throw new TypeError(
      `${name}: "${stray}" is not an option here. ${known.length ? `The options are ${known.join(", ")}` : "There are none"}.`,
    );
}

/** Refuses, at any depth, what Prisma could read as "no condition": `undefined`, a promise and a function. */
export function checkWhere(name: string, where: unknown, label = "where"): void {
  function check(value: unknown, path: string): void {
    const mistake = mistakeIn(value);
    if (mistake) throw new TypeError(`${name}: ${path} is ${mistake}`);
    if (Array.isArray(value) || (isPlainObject(value) && !isDecimalLike(value)))
      checkInside(value, path);
  }
  function checkInside(filter: object, path: string): void {
    for (const [key, value] of Object.entries(filter)) check(value, `${path}.${key}`);
  }
  if (where === undefined) return;
  if (isPromise(where)) return check(where, label);
  if (typeof where === "object" && where && !Array.isArray(where)) return checkInside(where, label);
  throw new TypeError(`${name}: ${label} is not an object. Pass a filter, or leave it out.`);
}

function mistakeIn(value: unknown): string | undefined {
  if (value === undefined)
    return "undefined, which would match every row. Pass a value, or leave the condition out.";
  if (isPromise(value)) return "a promise, which is no condition. Put `await` before it.";
  if (typeof value === "function")
    return "a function, which is no condition. Call it, and pass what it gives.";
  return undefined;
}

/** Prisma's own queries are not instances of `Promise`. */
export function isPromise(value: unknown): boolean {
  return typeof asFields(value).then === "function";
}

/** Prisma takes a plain object of this shape as a Decimal. */
function isDecimalLike({ d, toFixed }: Fields): boolean {
  return Array.isArray(d) && typeof toFixed === "function";
}
