import { isPlainObject } from "../core/fields.ts";
import { suggestsSecret } from "../core/secret-names.ts";
import { MAX_VALUE_DEPTH, type FieldMap } from "./fields.ts";

/** A copy that React can send to a client component: no files, functions, instances or cycles, and no secrets. */
export function sendable(fields: FieldMap): Record<string, unknown> {
  const copies = new Map<object, unknown>();

  function copyEntries(entries: [string, unknown][], depth: number): Record<string, unknown> {
    const copied = entries
      .filter(([name]) => !suggestsSecret(name))
      .map(([name, value]) => [name, copy(value, depth)] as const);
    return Object.fromEntries(
      copied.filter(([name, value]) => value !== undefined && name !== "__proto__"),
    );
  }

  function copy(value: unknown, depth: number): unknown {
    if (typeof value === "function" || typeof value === "symbol") return undefined;
    if (typeof value !== "object" || value === null || value instanceof Date) return value;
    if (copies.has(value) || depth > MAX_VALUE_DEPTH) return copies.get(value);
    // While a value is being copied, a reference back to it finds this.
    copies.set(value, undefined);
    if (Array.isArray(value)) {
      const items = value.map((item) => copy(item, depth + 1));
      copies.set(
        value,
        items.filter((item) => item !== undefined),
      );
    } else if (isPlainObject(value)) {
      copies.set(value, copyEntries(Object.entries(value), depth + 1));
    }
    return copies.get(value);
  }

  return copyEntries([...fields], 0);
}
