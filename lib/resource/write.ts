import { describe } from "../core/errors.ts";
import { asFields, isPlainObject, mapValues, type Fields } from "../core/fields.ts";
import type {
  CreateRequest,
  FinderContext,
  Operation,
  WriteRequest,
} from "../finder/finder-types.ts";
import { refuseOtherOrigin } from "../finder/origins.ts";
import { MAX_NEW_ROWS, WriteError } from "../finder/write-error.ts";
import type { Binding } from "./binding.ts";

export interface WriteOptions extends Omit<WriteRequest, "unchanged">, CreateRequest {
  readonly params?: Readonly<Record<string, string | number>>;
}

/** Told of the rows that a write has reached, and of the one row as it is now, if it was updated. */
export type Refresh = (rows: readonly Fields[], after?: Fields) => unknown;

const OF_STORED = ["where", "tx", "mayLeave", "params"];
const OF_UPSERT = ["under", "tx", "params"];
const OF_CREATE = [...OF_UPSERT, "mayLeave"];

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

  function listOfData(given: unknown): Fields[] {
    if (!Array.isArray(given))
      throw new TypeError(
        `${identity.name}: a bulk write takes a list of rows, and got ${describe(given)}.`,
      );
    if (given.length <= MAX_NEW_ROWS) return Array.from(given, dataOf);
    throw new WriteError(identity.name, "invalid", [], { code: "too-many" });
  }

  const savingOne =
    (member: "create" | "upsert", known: readonly string[]) =>
    async (data: unknown, options?: WriteOptions) => {
      const call = await callOf(binding, "create", options, known);
      const row = await door[member](dataOf(data), ...call);
      await refresh([asFields(row)]);
      return row;
    };

  const savingMany =
    (member: "createMany" | "upsertMany", known: readonly string[]) =>
    async (given: unknown, options?: WriteOptions) => {
      const data = listOfData(given);
      const call = await callOf(binding, "create", options, known);
      const { count, keys = data } = await door[member](data, ...call);
      if (count) await refresh(keys);
      return { count };
    };

  async function canEach(operation: unknown, given: unknown, options?: WriteOptions) {
    if (operation !== "update" && operation !== "delete")
      throw new TypeError(
        `${identity.name}: can() takes "update" or "delete", and got ${describe(operation)}.`,
      );
    const rows = rowsOf(given);
    return door.canEach(rows, ...(await callOf(binding, operation, options, ["tx", "params"])));
  }

  return {
    create: savingOne("create", OF_CREATE),
    createMany: savingMany("createMany", OF_CREATE),
    upsert: savingOne("upsert", OF_UPSERT),
    upsertMany: savingMany("upsertMany", OF_UPSERT),
    canEach,
    can: async (operation: unknown, row: unknown, options?: WriteOptions) =>
      (await canEach(operation, [row], options))[0] === true,
    async update(this: void, given: unknown, data: unknown, options?: WriteOptions) {
      const row = rowOf(given);
      const after = await door.update(
        row,
        dataOf(data),
        ...(await callOf(binding, "update", options)),
      );
      await refresh([row], asFields(after));
      return after;
    },
    async delete(this: void, given: unknown, options?: WriteOptions) {
      const row = rowOf(given);
      await door.delete(row, ...(await callOf(binding, "delete", options)));
      await refresh([row]);
    },
    async updateMany(given: unknown, data: unknown, options?: WriteOptions) {
      const rows = rowsOf(given);
      const result = await door.updateMany(
        rows,
        dataOf(data),
        ...(await callOf(binding, "update", options)),
      );
      if (result.count) await refresh(rows);
      return result;
    },
    async deleteMany(given: unknown, options?: WriteOptions) {
      const rows = rowsOf(given);
      const result = await door.deleteMany(rows, ...(await callOf(binding, "delete", options)));
      if (result.count) await refresh(rows);
      return result;
    },
  };
}

/** A misspelt `where` would write with no condition. */
async function callOf(
  binding: Binding,
  operation: Operation,
  options: WriteOptions = {},
  known: readonly string[] = OF_STORED,
): Promise<[WriteRequest & CreateRequest, FinderContext]> {
  const { name } = binding.identity;
  const stray = Object.keys(options).find((option) => !known.includes(option));
  if (stray)
    throw new TypeError(`${name}: a write has no option "${stray}". It has: ${known.join(", ")}.`);

  const { params: given, under, ...request } = options;
  const parents = under && { under: mapValues(under, (row) => wholeRows.get(row) ?? row) };
  const params = { ...binding.sentParams(), ...given };
  return [{ ...request, ...parents }, await binding.contextFor(params, operation)];
}
