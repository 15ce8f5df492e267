import { asFields, type Fields } from "../../core/fields.ts";
import { isInTransaction, type Client, type Delegate, type Send } from "../client/delegate.ts";
import { hasOtherExtensions } from "./client-fields.ts";

// A model knows its client only as `$parent`, which lacks the extension that was applied last. So
// `tx.product` would skip a tenant filter, and the caller's own model is joined to the transaction.

/** What Prisma passes along with a query, to say which transaction it belongs to. */
export type TransactionHandle = Fields;

/** What each statement of a batch waits for. */
export interface Lock {
  then(proceed?: () => void): unknown;
}

interface PromiseMaker {
  _createPrismaPromise(
    run: (handle: TransactionHandle) => Promise<TransactionHandle>,
  ): Promise<TransactionHandle>;
}

interface Joinable {
  requestTransaction?(handle: TransactionHandle): unknown;
}

/** The same model, whose reads an extension for replicas leaves on the primary. */
export function onPrimary(model: Delegate): Delegate {
  if (isInTransaction(model) || !hasOtherExtensions(model)) return model;
  return joined(model, batchOfOne(Promise.resolve()));
}

export function lockThat(then: Lock["then"]): Lock {
  // oxlint-disable-next-line unicorn/no-thenable -- it tells who waits for it
  return { then };
}

export function batchOfOne(lock: object): TransactionHandle {
  return { kind: "batch", id: crypto.randomUUID(), index: 0, lock };
}

export function handleOf(tx: Client): Promise<TransactionHandle> {
  const maker: PromiseMaker = Object(tx);
  return maker._createPrismaPromise((handle) => Promise.resolve(handle));
}

/** Whether it is a Prisma client, or the one of a transaction. */
export function isPrismaClient(value: unknown): value is Client {
  return typeof asFields(value)._createPrismaPromise === "function";
}

export async function transactionIdOf(tx: Client): Promise<unknown> {
  return (await handleOf(tx)).id;
}

/** Of the `$transaction([...])` that a statement is about to join. */
export function optionsOfBatch(batch: unknown): Fields {
  return { isolationLevel: asFields(batch).isolationLevel };
}

/** The model with its queries in a transaction, also those that a model extension makes of `this`. */
export function joined(
  model: Delegate,
  handle: TransactionHandle,
  client = model.$parent,
): Delegate {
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

/** Gives a model whose queries go to one open transaction. */
export type Join = (model: Delegate) => Delegate;

/** What a client has only inside a transaction, or has otherwise there. */
const OF_TRANSACTION = ["$extends", "$transaction", "$queryRawUnsafe", "_createPrismaPromise"];

/**
 * Joins models to a transaction that the app has opened. They keep their own extensions, which
 * `tx` may lack. Undefined if `tx` is a client with no open transaction.
 */
export async function joinTo(tx: Client): Promise<Join | undefined> {
  const handle = await handleOf(tx);
  if (!handle) return undefined;
  function get(client: Client, name: string): unknown {
    if (!OF_TRANSACTION.includes(name)) return Reflect.get(client, name);
    const member: unknown = Reflect.get(tx, name);
    return typeof member === "function" ? member.bind(tx) : member;
  }
  return (model) => joined(model, handle, new Proxy<Client>(model.$parent, { get }));
}

/** A batch starts once each member has come to its lock. One that an extension answers never does. */
export function memberOf<T>(model: Delegate, send: Send<T>) {
  return {
    [Symbol.toStringTag]: "PrismaPromise",
    async requestTransaction(batch: TransactionHandle & { readonly lock: Lock }) {
      let hasCome = false;
      const lock = lockThat((proceed) => {
        hasCome = true;
        return batch.lock.then(proceed);
      });
      const result = await send(joined(model, { ...batch, lock }));
      if (!hasCome) batch.lock.then();
      return result;
    },
  };
}
