import { hasOtherExtensions, isD1, isInTransaction, type Delegate, type Send } from "./delegate.ts";
import { batchOfOne, handleOf, joined, lockThat } from "./handles.ts";

/** A statement that matches no row. It shows what the extensions do with others of its kind. */
export type Probe = Send;

/** How a client can hold several statements together, if it can. */
export type Atomicity = "batch" | "interactive" | "none";

/** What `together` can do with statements like these probes. */
export async function atomicityOf(model: Delegate, probes: readonly Probe[]): Promise<Atomicity> {
  if (isD1(model.$parent) || !(await staysInTransaction(model, probes))) return "none";
  if (isInTransaction(model)) return "interactive";
  if (!hasOtherExtensions(model)) return "batch";
  // A method of a model extension may send several statements, of which a batch would hold the first.
  const sent = probes.map((probe) => probe(model));
  const ofExtensions = sent.filter((one) => !("requestTransaction" in one));
  await Promise.all(ofExtensions);
  return ofExtensions.length ? "interactive" : "batch";
}

/** False if an extension moves statements into transactions of their own, as is done for RLS. */
export async function staysInTransaction(model: Delegate, probes: readonly Probe[]) {
  if (!hasOtherExtensions(model)) return true;
  const stays = isInTransaction(model) ? usesOpenTransaction : joinsBatch;
  for (const probe of probes) if (!(await stays(model, probe))) return false;
  return true;
}

/** The refusal of a write that needs a transaction, on a client that can't keep it in one. */
export function leavesTransaction(
  { $name, $parent }: Delegate,
  reason: string,
  fix: string,
): Error {
  if (isD1($parent))
    return new Error(
      `${$name}: ${reason}, and D1 has no transactions. Nothing was written. ${fix}.`,
    );
  return new Error(
    `${$name}: ${reason}, and an extension of this client moves each statement out of the transaction that would hold them together. Nothing was written. ${fix}, or write through a client without that extension.`,
  );
}

/** Prisma waits for a batch's lock just before it sends the statement, and at no other time. */
async function joinsBatch(model: Delegate, probe: Probe): Promise<boolean> {
  let isAwaited = false;
  const lock = lockThat((proceed) => {
    if (proceed) isAwaited = true;
    proceed?.();
  });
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
