import type { Fields } from "../../core/codec.ts";
import { isPlainObject } from "../../core/plain-object.ts";
import { toDatabase } from "../column.ts";
import { isSkip } from "../delegate.ts";
import { KeyChangeError } from "../errors.ts";
import { comparable, type Key } from "../keys.ts";
import type { Lookup } from "../table.ts";
import { withCreateRules, withUpdateRules } from "./rules.ts";

/**
 * Refuses `data` that would give any of these rows another key, directly or through a relation.
 * A field that only repeats the key is dropped, unless the rules, which may derive from it, keep it.
 */
export function keepingKey(lookup: Lookup, keys: readonly Key[], data: unknown, isCreate = false) {
  if (typeof data !== "object" || !data) return data;
  const { table, identity, columns } = lookup;
  const given = data as Fields;
  const cleaned = (isCreate ? withCreateRules : withUpdateRules)(table, given);
  const kept = { ...given };

  for (const [at, field] of identity.fields.entries()) {
    const column = columns[at]!;
    const isSame = (input: unknown) => {
      const value = toDatabase(column, isPlainObject(input) ? input.set : input);
      const wanted = value !== undefined && comparable(column, value);
      return keys.every((key) => comparable(column, key[at]) === wanted);
    };
    const isKept = isLeftAlone(cleaned[field]) || isSame(cleaned[field]) || isSame(given[field]);
    if (!isKept || movedByRelation(lookup, field, given, isSame)) {
      throw new KeyChangeError(
        table.name,
        field,
        isCreate ? "Leave it out of `create`." : undefined,
      );
    }
    if (!table.rules || !isSame(cleaned[field])) delete kept[field];
  }
  return kept;
}

function isLeftAlone(value: unknown): boolean {
  return (
    value === undefined ||
    isSkip(value) ||
    (isPlainObject(value) && Object.values(value).every(isLeftAlone))
  );
}

function movedByRelation(
  { table }: Lookup,
  field: string,
  data: Fields,
  isSame: (value: unknown) => boolean,
): boolean {
  return Object.entries(table.relations).some(([relation, { foreignKey = {} }]) => {
    const target = Object.keys(foreignKey).find((name) => foreignKey[name] === field);
    const writes = data[relation];
    if (!target || !isPlainObject(writes)) return false;

    return Object.entries(writes).some(([operation, args]) => {
      if (!args || isSkip(args)) return false;
      // The parent's value may sit in a compound selector, or under `data`.
      const values = [args, ...Object.values(args)]
        .filter(isPlainObject)
        .map((one) => one[target])
        .filter((value) => value !== undefined);
      if (operation === "update") return !values.every(isSame);
      const namesParent = operation === "connect" || operation === "create";
      return !(namesParent && values.length > 0 && values.every(isSame));
    });
  });
}
