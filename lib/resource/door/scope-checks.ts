import { asFields, mapValues, own, pickFields, type Fields } from "../../core/fields.ts";
import { plainText } from "../../core/part.ts";
import { WriteError } from "../../finder/write-error.ts";
import type { Address } from "../../routes/params.ts";
import type { Keyed } from "../target.ts";
import { keyPartsOf } from "./scope-values.ts";

/** Compares keys, rows and new data with the values of one login, such as `{ tenantId: 7 }`. */
export interface ScopeChecks {
  /**
   * The address with the login's values in its key, or null if the key states other values. Such a
   * key is not corrected: a tab left open across a change of tenant must not edit the new tenant's row.
   */
  completeAddress(this: void, address: Address): Address | null;
  /** For a row that the caller passed, which may lack fields: whether those it has are the login's. */
  admitsGiven(this: void, row: Fields): boolean;
  /**
   * For a row that the finder found: the row, or null if it is another login's. A finder should
   * filter by `context.scope`, and this catches one that reads only its key.
   */
  keepFound<Row>(this: void, row: Row): Row | null;
  /** Throws if an update would move its row out of the scope. */
  refuseMoveOut(this: void, data: Fields): void;
  /** A new row's data with the login's values. Throws if it states other values for them. */
  completeNewRow(this: void, data: Fields, index?: number): Fields;
}

export function scopeChecksFor(values: Fields, keyed: Keyed): ScopeChecks {
  const { name, fields: keyFields } = keyed.identity;
  const parts = keyPartsOf(keyed);
  const scopeFields = Object.keys(values);
  const fieldsInKey = scopeFields.filter((field) => keyFields.includes(field));
  const fieldsOutsideKey = scopeFields.filter((field) => !keyFields.includes(field));

  /** Compared as text, as one value has several forms, such as `7` and `7n`. */
  function hasScopeValue(fields: Fields, field: string): boolean {
    const part = own(parts, field);
    const textOf = (value: unknown) => (part && plainText(part, value)) ?? String(value);
    return textOf(fields[field]) === textOf(values[field]);
  }

  /** The scope's fields that have another value here. One that is left out is no conflict. */
  function conflictsIn(fields: Fields): string[] {
    return scopeFields.filter(
      (field) => own(fields, field) !== undefined && !hasScopeValue(fields, field),
    );
  }

  return {
    completeAddress(address) {
      if (conflictsIn(address.key).length) return null;
      return { ...address, key: { ...address.key, ...pickFields(values, fieldsInKey) } };
    },

    admitsGiven: (row) => !conflictsIn(row).length,

    keepFound: (row) =>
      row && fieldsOutsideKey.every((field) => hasScopeValue(asFields(row), field)) ? row : null,

    refuseMoveOut(data) {
      // An update may give a value as `7` or as `{ set: 7 }`.
      const conflicts = conflictsIn(mapValues(data, (value) => asFields(value).set ?? value));
      if (!conflicts.length) return;
      throw new WriteError(name, "invalid", conflicts, { code: "outside-rule" });
    },

    completeNewRow(data, index) {
      const conflicts = conflictsIn(data);
      if (!conflicts.length) return { ...data, ...values };
      throw new WriteError(name, "invalid", conflicts, { code: "outside-rule", index });
    },
  };
}
