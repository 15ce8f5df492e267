import type { Awaitable } from "../../core/awaitable.ts";
import { rethrow } from "../../core/failure.ts";
import { asFields, type Fields } from "../../core/fields.ts";
import type {
  FinderContext,
  ListedPage,
  ListRequest,
  Lookups,
  Purpose,
  WriteRequest,
} from "../../finder/finder-types.ts";
import { fromModel } from "../../finder/origins.ts";
import { WriteError } from "../../finder/write-error.ts";
import type { Address } from "../../routes/params.ts";
import { eachBatch, pagesOfList } from "./batches.ts";

type Refusing =
  | "neighbours"
  | "canEach"
  | `${"create" | "upsert" | "update" | "delete"}${"" | "Many"}`;

/** Any kind of finder, with every member there, so that nothing behind it asks which kind it has. */
export interface Door extends Required<Pick<Lookups, Refusing>> {
  readonly sorts: readonly string[];
  readonly isKeyLasting: boolean;
  statesRule(this: void, purpose: Exclude<Purpose, "read">): boolean;
  keyFieldsOf(row: Fields, fields: readonly string[]): Fields;
  find(address: Address, context: FinderContext): Promise<object | null>;
  findMany(keys: Fields[], context: FinderContext): Promise<readonly unknown[]>;
  findMoved(address: Address, context: FinderContext): Promise<object | null | false>;
  list(request: ListRequest, context: FinderContext): Promise<ListedPage | null>;
  batches(
    request: Omit<ListRequest, "cursor">,
    context: FinderContext,
  ): Promise<AsyncIterable<unknown[]> | null>;
  narrowed(where: unknown): Door;
  /** Throws an error again, with the finder's word on it. */
  explaining(this: void, error: unknown): never;
  recordRename(
    before: Fields,
    after: Fields,
    context: FinderContext,
    request: WriteRequest,
  ): Promise<void>;
  asSelected(row: object, context: FinderContext): Promise<object>;
  /** What a row's path and cache tag are written from, given the key that found it. */
  fieldsOf(row: unknown, key: Fields): Fields;
}

export function doorOf(name: string, lookups: Lookups): Door {
  const lacking =
    (member: string, call = "()") =>
    (): never => {
      throw new TypeError(
        `${name}: ${member}${call} needs a finder that has it. Make one of a model's rows with finders().`,
      );
    };
  const explaining = (error: unknown) => rethrow(error, lookups.explain?.(error));
  const given = <Row>(row: Row) => fromModel(name, row);
  const neighbours = lookups.neighbours?.bind(lookups) ?? lacking("neighbours");

  /** A write whose taken key is a `WriteError`, whichever way the finder says it. */
  function refusing<Args extends unknown[], Result>(write: (...args: Args) => Awaitable<Result>) {
    return async (...args: Args) => {
      try {
        return await write(...args);
      } catch (cause) {
        const taken = lookups.explain?.(cause);
        throw taken ? new WriteError(name, "taken", taken.fields, { cause }) : cause;
      }
    };
  }
  const update = refusing(lookups.update?.bind(lookups) ?? lacking("update"));
  const create = refusing(lookups.create?.bind(lookups) ?? lacking("create"));
  const upsert = refusing(lookups.upsert?.bind(lookups) ?? lacking("upsert"));

  async function list(request: ListRequest, context: FinderContext) {
    if (!lookups.list)
      throw new TypeError(`${name}: list() needs a finder. Make one with finders().`);
    const page = await lookups.list(request, context);
    page?.rows.forEach(given);
    return page;
  }

  return {
    explaining,
    statesRule: (purpose) => lookups.statesRule?.(purpose) ?? false,
    canEach: lookups.canEach?.bind(lookups) ?? lacking("canEach"),
    create: async (...args) => given(await create(...args)),
    createMany: refusing(lookups.createMany?.bind(lookups) ?? lacking("createMany")),
    upsert: async (...args) => given(await upsert(...args)),
    upsertMany: refusing(lookups.upsertMany?.bind(lookups) ?? lacking("upsertMany")),
    update: async (...args) => given(await update(...args)),
    updateMany: refusing(lookups.updateMany?.bind(lookups) ?? lacking("updateMany")),
    delete: lookups.delete?.bind(lookups) ?? lacking("delete"),
    deleteMany: lookups.deleteMany?.bind(lookups) ?? lacking("deleteMany"),
    async neighbours(...args) {
      const { previous, next } = await neighbours(...args);
      return { previous: given(previous), next: given(next) };
    },
    narrowed: (where) =>
      doorOf(name, lookups.narrowed?.(where) ?? lacking("find() with a `where`", "")()),
    sorts: lookups.sorts ?? [],
    find: async (address, context) => given(await lookups.find(address, context)) ?? null,
    findMoved: async (address, context) =>
      given(await lookups.findMoved?.(address, context)) ?? null,
    recordRename: async (...args) => lookups.recordRename?.(...args),
    asSelected: async (row, context) => (await lookups.asSelected?.(asFields(row), context)) ?? row,
    fieldsOf: asFields,
    isKeyLasting: lookups.isKeyLasting ?? false,
    keyFieldsOf: (row, fields) => lookups.keyFieldsOf?.(row, fields) ?? {},

    async findMany(keys, context) {
      if (lookups.findMany && keys.length) {
        const rows = await lookups.findMany(keys, context);
        if (rows.length === keys.length) return rows.map(given);
        throw new TypeError(
          `${name}: findMany gave ${rows.length} entries for ${keys.length} keys. Give one entry for each key, with null for a miss.`,
        );
      }
      const rows: unknown[] = [];
      for (const key of keys) rows.push(given(await lookups.find({ key, parents: [] }, context)));
      return rows;
    },

    list,
    async batches(request, context) {
      const found = await lookups.batches?.(request, context);
      return found
        ? eachBatch(found, (rows) => rows.map(given))
        : pagesOfList((cursor) => list({ ...request, cursor }, context));
    },
  };
}
