import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import { toDatabase } from "../../store/table/column.ts";
import { KeyChangeError } from "../../store/table/errors.ts";
import { comparable, type Key } from "../../store/table/keys.ts";
import type { UniqueKey } from "../../store/table/table.ts";
import { byField } from "../table/where.ts";
import { cleanedForCreate, cleanedForUpdate } from "./cleaned-data.ts";
import { isLeftAlone, movesThroughRelations, type KeyField } from "./nested-rekey.ts";

/**
 * Refuses `data` that could give any of these rows another key: by a value, by a rule, or through a
 * relation. Returns it without the fields that only repeat the key, unless a rule may need them.
 */
export function keepingKey(uniqueKey: UniqueKey, keys: readonly Key[], data: unknown): unknown {
  if (typeof data !== "object" || !data) return data;
  const { table } = uniqueKey;
  const keyFields = fieldsOfKeys(uniqueKey, keys);
  const kept: Fields = { ...data };

  // A row may be stored in a spelling that today's rules would change. Repeating it is no change.
  const cleaned = cleanedForUpdate(table, kept);
  for (const { field, isSame } of keyFields) {
    const isRepeat = isSame(own(kept, field));
    if (isRepeat && !(table.attributes && isSame(own(cleaned, field)))) delete kept[field];
  }

  const written = cleanedForUpdate(table, kept);
  for (const keyField of keyFields) {
    const value = own(written, keyField.field);
    const isKept = isLeftAlone(value) || keyField.isSame(value);
    if (!isKept || movesThroughRelations(table, keyField, written)) {
      throw new KeyChangeError(table.name, keyField.field);
    }
  }
  return kept;
}

/** An upsert's `create` with the key filled in. Refuses one that would store another key. */
export function creatingKey(uniqueKey: UniqueKey, key: Key, given: unknown): Fields {
  const { table, columns } = uniqueKey;
  const keyValues = byField(columns, key);
  const values = typeof given === "object" ? { ...given } : {};
  const create = { ...values, ...keyValues };
  const [asGiven, written] = [{ ...keyValues, ...values }, create].map((data) =>
    cleanedForCreate(table, data),
  );
  for (const keyField of fieldsOfKeys(uniqueKey, [key])) {
    const { field, isSame } = keyField;
    if (!isSame(written?.[field])) {
      throw new KeyChangeError(table.name, field, "Its rules derive another value from `create`.");
    }
    const isKept = isLeftAlone(asGiven?.[field]) || isSame(asGiven?.[field]);
    if (!isKept || movesThroughRelations(table, keyField, create)) {
      throw new KeyChangeError(table.name, field, "Leave it out of `create`.");
    }
  }
  return create;
}

function fieldsOfKeys({ keyColumns }: UniqueKey, keys: readonly Key[]): KeyField[] {
  return keyColumns.map((column, at) => ({
    field: column.field,
    isSame(input) {
      const value = toDatabase(column, isPlainObject(input) ? input.set : input);
      const wanted = comparable(column, value);
      return keys.every((key) => comparable(column, key[at]) === wanted);
    },
  }));
}
