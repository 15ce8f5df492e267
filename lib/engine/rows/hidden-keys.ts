import type { Fields } from "../../core/fields.ts";
import { withFields, type Selection } from "../../store/selection.ts";
import type { StoredRows } from "../../store/store.ts";

// A row that is found for a write is read with all its keys, though the finder may select none of
// them. They are kept beside the row, where no `reply` or response can show them.

const withKeys = /* @__PURE__ */ new WeakMap<object, Fields>();

/** A selection that also reads these fields, and a function that hides them in a row of it. */
export function hiding(asked: Selection, fields: readonly string[]) {
  const { selection, asAsked } = withFields(asked, fields);
  function hide(row: Fields): Fields {
    const shown = asAsked(row);
    if (shown !== row) withKeys.set(shown, row);
    return shown;
  }
  return { selection, hide };
}

/** Those of the fields that the row has, shown or hidden, as the database gave them. */
export function storedFields(
  { asStored }: StoredRows,
  row: Fields,
  fields: readonly string[],
): Fields {
  const whole = withKeys.get(row) ?? row;
  const had = fields.filter((field) => Object.hasOwn(whole, field) && whole[field] !== undefined);
  const stored = asStored(
    had.map((field) => ({ field })),
    whole,
  );
  return Object.fromEntries(had.map((field) => [field, stored[field]]));
}
