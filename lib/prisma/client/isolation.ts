import { asFields, type Fields } from "../../core/fields.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import { transactionDefaultsOf, withoutExtensions } from "../private/client-fields.ts";
import { optionsOfBatch, transactionIdOf } from "../private/handles.ts";
import type { Client, Delegate } from "./delegate.ts";

// Some writes are right only in a Serializable transaction. MySQL can't tell a transaction which
// level it has, so `byKey()` notes the level as each one is opened.

export const SERIALIZABLE = { isolationLevel: "Serializable" } as const;

/** The ids of the open transactions that asked for that level. */
const serializable = /* @__PURE__ */ new Set<unknown>();

type Work<T> = (tx: Client) => Promise<T>;

/** Whether every transaction of this database is as strict as that. */
export function isAlwaysSerializable({ provider }: SchemaDescription): boolean {
  return ["sqlite", "mongodb", "cockroachdb"].includes(provider);
}

function asksForSerializable(client: Client, options: unknown): boolean {
  const { isolationLevel = transactionDefaultsOf(client).isolationLevel } = asFields(options);
  return isolationLevel === SERIALIZABLE.isolationLevel;
}

/** The same work, which notes its transaction's level while it runs. */
export function notingLevel<T>(client: Client, options: unknown, work: Work<T>): Work<T> {
  const isNested = !client.$extends;
  if (isNested || !asksForSerializable(client, options)) return work;
  return async (tx) => {
    const id = await transactionIdOf(tx);
    serializable.add(id);
    try {
      return await work(tx);
    } finally {
      serializable.delete(id);
    }
  };
}

/** `$transaction` for a client that extends `base`. A batch that states no level gets the one that its members need. */
export function transactionNotingLevel(base: Client) {
  return function $transaction(this: Client, work: unknown, given?: Fields) {
    const open = (...args: unknown[]): Promise<unknown[]> =>
      Reflect.apply(Object(base).$transaction, this, args);
    if (typeof work === "function") return open(notingLevel(this, given, Object(work)), given);
    if (!Array.isArray(work) || !this.$extends) return open(work, given);
    const isRaised = !given?.isolationLevel && work.some((one) => asFields(one).needsSerializable);
    const options = isRaised ? { ...given, ...SERIALIZABLE } : given;
    const filler = fillerOf(base, work, options);
    const sent = open([...work, ...filler], options);
    return filler.length ? sent.then(([only]) => [only]) : sent;
  };
}

/** Prisma sends a batch of one as a plain statement, whatever its level. This makes it two. */
export function fillerOf(client: Client, batch: readonly unknown[], options: unknown): unknown[] {
  const isIgnored = batch.length === 1 && asksForSerializable(client, options);
  return isIgnored ? [withoutExtensions(client).$queryRawUnsafe("SELECT 1")] : [];
}

/** Refuses an open transaction of a lower level. `reason` says why this write needs that one. */
export async function requireSerializable(
  model: Delegate,
  schema: SchemaDescription,
  reason: string,
): Promise<void> {
  if (isAlwaysSerializable(schema) || serializable.has(await transactionIdOf(model.$parent)))
    return;
  throw levelTooLow(model, reason);
}

/** The same for the `$transaction([...])` that a statement is about to join. */
export function requireSerializableBatch(model: Delegate, batch: unknown, reason: string): void {
  if (!asksForSerializable(model.$parent, optionsOfBatch(batch))) throw levelTooLow(model, reason);
}

function levelTooLow({ $name }: Delegate, reason: string): Error {
  return new Error(
    `${$name}: ${reason}, so in this transaction two rivals could both succeed. Nothing was written. Open it with { isolationLevel: "Serializable" } on the client that extends byKey(), or make the call outside a transaction.`,
  );
}
