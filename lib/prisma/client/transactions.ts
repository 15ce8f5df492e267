import type { Fields } from "../../core/fields.ts";
import { hasOtherExtensions, isInTransaction, type Client, type Delegate } from "./delegate.ts";

// A model knows its client only as `$parent`, which lacks the extension that was applied last. So
// `tx.product` would skip a tenant filter, and the caller's own model is joined to the transaction.

/** What Prisma passes along with a query, to say which transaction it belongs to. */
type Handle = Fields;

interface Joinable {
  requestTransaction?(handle: Handle): unknown;
}

/** A statement that matches no row. It shows what the extensions do with others of its kind. */
export type Probe = (model: Delegate) => Promise<unknown>;

export interface TransactionOptions {
  readonly timeout?: number;
  readonly isolationLevel?: "Serializable";
}

/** Prisma's two seconds would fail on a busy pool, where one plain statement waits its turn. */
const MAX_WAIT = 60_000;

/** Runs the work all or nothing, provided that `staysInTransaction` has said so. */
export async function transaction<T>(
  model: Delegate,
  work: (model: Delegate) => Promise<T>,
  options?: TransactionOptions,
): Promise<T> {
  const { $parent } = model;
  // Before Prisma 7.5 there are no savepoints, and the caller's transaction holds the work together.
  if (!$parent.$transaction || isD1($parent)) return work(model);
  if (isInTransaction(model)) return $parent.$transaction(() => work(model));
  return $parent.$transaction(async (tx) => work(joined(model, await handleOf(tx), tx)), {
    maxWait: MAX_WAIT,
    ...options,
  });
}

/** The same model, whose reads an extension for replicas leaves on the primary. */
export function onPrimary(model: Delegate): Delegate {
  if (isInTransaction(model) || !hasOtherExtensions(model)) return model;
  return joined(model, batchOfOne(Promise.resolve()));
}

/** False if an extension moves statements into transactions of their own, as is done for RLS. */
export async function staysInTransaction(model: Delegate, probes: readonly Probe[]) {
  if (!hasOtherExtensions(model)) return true;
  const stays = isInTransaction(model) ? usesOpenTransaction : joinsBatch;
  for (const probe of probes) if (!(await stays(model, probe))) return false;
  return true;
}

/** The refusal of a write that `staysInTransaction` has ruled out. */
export function leavesTransaction(model: string, why: string, fix: string): Error {
  return new Error(
    `${model}: ${why}, and an extension of this client moves each statement out of the transaction that would hold them together. Nothing was written. ${fix}, or make the call inside $transaction(async (tx) => …) on a client without that extension.`,
  );
}

/** Prisma waits for a batch's lock just before it sends the statement, and at no other time. */
async function joinsBatch(model: Delegate, probe: Probe): Promise<boolean> {
  let isAwaited = false;
  const lock = {
    // oxlint-disable-next-line unicorn/no-thenable -- it tells who waits for it
    then(proceed?: () => void) {
      if (proceed) isAwaited = true;
      proceed?.();
    },
  };
  await probe(joined(model, batchOfOne(lock)));
  return isAwaited;
}

/** Prisma reads a transaction's `payload` just before it sends a statement there. */
async function usesOpenTransaction(model: Delegate, probe: Probe): Promise<boolean> {
  const handle = await handleOf(model.$parent);
  const plain = Object.getOwnPropertyDescriptor(handle, "payload");
  const { payload } = handle;
  let isRead = false;
  function get() {
    isRead = true;
    return payload;
  }
  Object.defineProperty(handle, "payload", { configurable: true, get });
  try {
    await probe(model);
  } finally {
    Object.defineProperty(handle, "payload", plain ?? { value: payload });
  }
  return isRead;
}

function batchOfOne(lock: object): Handle {
  return { kind: "batch", id: crypto.randomUUID(), index: 0, lock };
}

function handleOf(tx: Client): Promise<Handle> {
  return tx._createPrismaPromise((handle) => Promise.resolve(handle));
}

/** The model with its queries in a transaction, also those that a model extension makes of `this`. */
function joined(model: Delegate, handle: Handle, client = model.$parent): Delegate {
  const parent = new Proxy(client, {
    get(_, name) {
      const member: unknown = Reflect.get(client, name);
      return isDelegate(member) ? joined(member, handle) : member;
    },
  });
  return new Proxy(model, {
    get(_, name, self) {
      const member: unknown = name === "$parent" ? parent : Reflect.get(model, name);
      if (typeof member !== "function") return member;
      return (...args: unknown[]) => {
        const result: Joinable | undefined = Reflect.apply(member, self, args);
        return result?.requestTransaction?.(handle) ?? result;
      };
    },
  });
}

function isDelegate(value: unknown): value is Delegate {
  return typeof value === "object" && value !== null && "$name" in value;
}

/** D1 has no transactions, and Prisma throws when asked for one there. */
function isD1({ _engineConfig }: Client): boolean {
  return _engineConfig?.adapter?.adapterName === "@prisma/adapter-d1";
}
