import type { Awaitable } from "../../core/awaitable.ts";
import type { Fields } from "../../core/fields.ts";
import type { FinderContext } from "../../finder/finder-types.ts";
import { WriteError } from "../../finder/write-error.ts";
import type { Keyed } from "../target.ts";
import { eachBatch } from "./batches.ts";
import type { Door } from "./door.ts";
import { scopeChecksFor, type ScopeChecks } from "./scope-checks.ts";
import { readScopeValues } from "./scope-values.ts";

/** An app's `scope()`. It gives the fields that the login supplies, or null for no access. */
export type UntypedScope = (context: FinderContext) => Awaitable<Fields | null>;

/** The scope of the user who makes one call. */
interface Login extends ScopeChecks {
  /** The call's context with the login's values as its `scope`, for the finder to filter by. */
  readonly context: FinderContext;
}

/** Null if the user has no access. */
type AskLogin = (context: FinderContext) => Promise<Login | null>;

/**
 * The same door, limited to the login's rows. Each member asks `scope()` who is calling, checks
 * what it was given against the answer, and only then calls the door behind it.
 */
export function scopedDoor(door: Door, scope: UntypedScope, keyed: Keyed): Door {
  const { name } = keyed.identity;

  const askLogin: AskLogin = async (context) => {
    const given = await scope(context);
    if (given === null) return null;
    const values = readScopeValues(given, keyed);
    return { ...scopeChecksFor(values, keyed), context: { ...context, scope: values } };
  };

  return {
    ...door,
    ...scopedReads(door, askLogin),
    ...scopedCreates(door, askLogin, name),
    ...scopedChanges(door, askLogin, name),
    narrowed: (where) => scopedDoor(door.narrowed(where), scope, keyed),
  };
}

/** Another login's row reads as a row that does not exist. */
function scopedReads(door: Door, askLogin: AskLogin) {
  return {
    async find(asked, context) {
      const login = await askLogin(context);
      const address = login?.completeAddress(asked);
      if (!login || !address) return null;
      return login.keepFound(await door.find(address, login.context));
    },

    async findMoved(asked, context) {
      const login = await askLogin(context);
      const address = login?.completeAddress(asked);
      if (!login || !address) return null;
      const moved = await door.findMoved(address, login.context);
      // `false` is an answer of its own, and must not become null.
      return moved ? login.keepFound(moved) : (moved ?? null);
    },

    async findMany(asked, context) {
      const login = await askLogin(context);
      if (!login) return asked.map(() => null);
      const keys = asked.map((key) => login.completeAddress({ key, parents: [] })?.key);
      const keysInScope = keys.filter((key) => key !== undefined);
      const found = (await door.findMany(keysInScope, login.context)).values();
      // A key that was not looked up keeps its place, as a miss.
      return keys.map((key) => (key ? login.keepFound(found.next().value) : null));
    },

    async list(request, context) {
      const login = await askLogin(context);
      const address = login?.completeAddress(request.address);
      if (!login || !address) return null;
      const page = await door.list({ ...request, address }, login.context);
      return page ? { ...page, rows: page.rows.filter(login.keepFound) } : null;
    },

    async batches(request, context) {
      const login = await askLogin(context);
      const address = login?.completeAddress(request.address);
      if (!login || !address) return null;
      const found = await door.batches({ ...request, address }, login.context);
      return found && eachBatch(found, (rows) => rows.filter(login.keepFound));
    },

    async neighbours(row, request, context) {
      const login = await askLogin(context);
      const address = login?.admitsGiven(row) && login.completeAddress(request.address);
      if (!login || !address) return { previous: null, next: null };
      const { previous, next } = await door.neighbours(row, { ...request, address }, login.context);
      return { previous: login.keepFound(previous), next: login.keepFound(next) };
    },

    async canEach(rows, request, context) {
      const login = await askLogin(context);
      if (!login) return rows.map(() => false);
      const rowsInScope = rows.filter(login.admitsGiven);
      const answers = (await door.canEach(rowsInScope, request, login.context)).values();
      // A row that was not asked about keeps its place, as a refusal.
      return rows.map((row) => login.admitsGiven(row) && answers.next().value === true);
    },
  } satisfies Partial<Door>;
}

/** New rows get the login's values, and may not state others. */
function scopedCreates(door: Door, askLogin: AskLogin, name: string) {
  async function requireLogin(context: FinderContext): Promise<Login> {
    const login = await askLogin(context);
    if (!login) throw new WriteError(name, "not-found");
    return login;
  }

  return {
    async create(data, request, context) {
      const login = await requireLogin(context);
      return door.create(login.completeNewRow(data), request, login.context);
    },

    async upsert(data, request, context) {
      const login = await requireLogin(context);
      return door.upsert(login.completeNewRow(data), request, login.context);
    },

    async createMany(rows, request, context) {
      const login = await requireLogin(context);
      return door.createMany(rows.map(login.completeNewRow), request, login.context);
    },

    async upsertMany(rows, request, context) {
      const login = await requireLogin(context);
      return door.upsertMany(rows.map(login.completeNewRow), request, login.context);
    },
  } satisfies Partial<Door>;
}

/** Updates and deletes. Another login's row is "not-found" on its own, and is left out of a list. */
function scopedChanges(door: Door, askLogin: AskLogin, name: string) {
  return {
    async update(row, data, request, context) {
      const login = await askLogin(context);
      login?.refuseMoveOut(data);
      if (!login?.admitsGiven(row)) throw new WriteError(name, "not-found");
      return door.update(row, data, request, login.context);
    },

    async delete(row, request, context) {
      const login = await askLogin(context);
      if (!login?.admitsGiven(row)) throw new WriteError(name, "not-found");
      return door.delete(row, request, login.context);
    },

    async updateMany(rows, data, request, context) {
      const login = await askLogin(context);
      if (!login) return { count: 0 };
      login.refuseMoveOut(data);
      return door.updateMany(rows.filter(login.admitsGiven), data, request, login.context);
    },

    async deleteMany(rows, request, context) {
      const login = await askLogin(context);
      if (!login) return { count: 0 };
      return door.deleteMany(rows.filter(login.admitsGiven), request, login.context);
    },
  } satisfies Partial<Door>;
}
