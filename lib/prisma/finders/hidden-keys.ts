import type { Fields } from "../../core/fields.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { selecting } from "../table/selection.ts";
import { asStored } from "../table/stored-key.ts";
import type { Table } from "../table/table.ts";

// A row that is found for a write is read with all its keys, though the finder may select none of
// them. They are kept beside the row, where no `reply` or response can show them.

const withKeys = /* @__PURE__ */ new WeakMap<object, Fields>();

/** A selection that also reads these fields, and a function that hides them in a row of it. */
export function hiding(model: Delegate, args: Args, fields: readonly string[]) {
  const { args: widened, asAsked } = selecting(
    model,
    args,
    fields.map((field) => ({ field })),
  );
  function hide(row: Fields): Fields {
    const shown = asAsked(row);
    if (shown !== row) withKeys.set(shown, row);
    return shown;
  }
  return { args: widened, hide };
}

export function keyFieldsOf({ keys }: Table): string[] {
  return [...new Set(Object.values(keys).flat())];
}

/** The relations whose foreign key this model has. */
export function foreignKeysOf({ relations }: Table) {
  return Object.entries(relations).flatMap(([relation, { model, foreignKey }]) =>
    foreignKey ? { relation, model, fields: Object.values(foreignKey) } : [],
  );
}

/** The columns by which a URL can name a row: those of its keys, and of its foreign keys. */
export function namingFieldsOf(table: Table): string[] {
  const joining = foreignKeysOf(table).flatMap(({ fields }) => fields);
  return [...new Set([...keyFieldsOf(table), ...joining])];
}

/** Those of the fields that the row has, shown or hidden, as the database gave them. */
export function storedFields(row: Fields, fields: readonly string[]): Fields {
  const whole = withKeys.get(row) ?? row;
  const had = fields.filter((field) => Object.hasOwn(whole, field) && whole[field] !== undefined);
  const stored = asStored(
    had.map((field) => ({ field })),
    whole,
  );
  return Object.fromEntries(had.map((field) => [field, stored[field]]));
}
