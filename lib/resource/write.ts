import { describe } from "../core/errors.ts";
import { asFields, isPlainObject, type Fields } from "../core/fields.ts";
import type { Binding } from "./binding.ts";
import type { FinderContext, WriteRequest } from "./finder-types.ts";
import { refuseOtherOrigin } from "./origins.ts";

export interface WriteOptions extends Omit<WriteRequest, "unchanged"> {
  readonly params?: Readonly<Record<string, string | number>>;
}

/** Told of the rows that a write has reached, and of the one row as it is now, if it was updated. */
export type Refresh = (rows: readonly Fields[], after?: Fields) => unknown;

const OPTIONS = ["where", "tx", "mayLeave", "params"];

const wholeRows = /* @__PURE__ */ new WeakMap<object, Fields>();

/** A handler is given only what was selected, which may hold no key. Its writes go by the whole row. */
export async function asSelected({ door }: Binding, row: object, context: FinderContext) {
  const selected = await door.asSelected(row, context);
  wholeRows.set(selected, asFields(row));
  return selected;
}

/** A resource's writes: check the call, have the finder write under the rule, and refresh. */
export function writes(binding: Binding, refresh: Refresh) {
  const { door, identity } = binding;

  function rowOf(given: unknown): Fields {
    if (typeof given !== "object" || !given || Array.isArray(given))
      throw new TypeError(
        `${identity.name}: a write takes a row, and got ${describe(given)}. Find the row first.`,
      );
    const row = wholeRows.get(given) ?? asFields(given);
    refuseOtherOrigin(identity.name, row);
    return row;
  }

  function rowsOf(given: unknown): Fields[] {
    if (Array.isArray(given)) return given.map(rowOf);
    throw new TypeError(
      `${identity.name}: a bulk write takes a list of rows, and got ${describe(given)}.`,
    );
  }

  function dataOf(given: unknown): Fields {
    if (isPlainObject(given)) return given;
    throw new TypeError(
      `${identity.name}: the data is ${describe(given)}. Pass an object of columns.`,
    );
  }

  return {
    async update(this: void, given: unknown, data: unknown, options?: WriteOptions) {
      const row = rowOf(given);
      const after = await door.update(row, dataOf(data), ...(await callOf(binding, options)));
      await refresh([row], asFields(after));
      return after;
    },
    async delete(this: void, given: unknown, options?: WriteOptions) {
      const row = rowOf(given);
      await door.delete(row, ...(await callOf(binding, options)));
      await refresh([row]);
    },
    async updateMany(given: unknown, data: unknown, options?: WriteOptions) {
      const rows = rowsOf(given);
      const result = await door.updateMany(rows, dataOf(data), ...(await callOf(binding, options)));
      if (result.count) await refresh(rows);
      return result;
    },
    async deleteMany(given: unknown, options?: WriteOptions) {
      const rows = rowsOf(given);
      const result = await door.deleteMany(rows, ...(await callOf(binding, options)));
      if (result.count) await refresh(rows);
      return result;
    },
  };
}

/** A misspelt `where` would write with no condition. */
async function callOf(
  binding: Binding,
  options: WriteOptions = {},
): Promise<[WriteRequest, FinderContext]> {
  const { name } = binding.identity;
  const stray = Object.keys(options).find((option) => !OPTIONS.includes(option));
  if (stray)
    throw new TypeError(
      `${name}: a write has no option "${stray}". It has: ${OPTIONS.join(", ")}.`,
    );

  const { params: given, ...request } = options;
  const params = { ...binding.sentParams(), ...given };
  return [request, await binding.contextFor(params, "write")];
}
