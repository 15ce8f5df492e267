import type { Fields } from "../../core/fields.ts";
import type { Delegate, Send } from "../client/delegate.ts";
import { batchOfOne, handleOf, joined, lockThat } from "./handles.ts";

// What the extensions do with a statement shows only when one is sent. So these send one that matches no row.

/** Prisma waits for a batch's lock just before it sends the statement, and at no other time. */
export async function joinsBatch(model: Delegate, probe: Send): Promise<boolean> {
  let isAwaited = false;
  const lock = lockThat((proceed) => {
    if (proceed) isAwaited = true;
    proceed?.();
  });
  await probe(joined(model, batchOfOne(lock)));
  return isAwaited;
}

/** Prisma reads a transaction's `payload` just before it sends a statement there. */
export async function usesOpenTransaction(model: Delegate, probe: Send): Promise<boolean> {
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

/** Whether the `AND` of a statement gets past the extensions. `none` is a filter that matches no row. */
export async function keepsAnd(none: Fields, send: (where: Fields) => Promise<unknown>) {
  let isKept = false;
  // Prisma calls this with no argument as it sends the statement. `JSON.stringify` passes a key.
  function toJSON(key?: string) {
    isKept ||= key === undefined;
    return none;
  }
  return send({ ...none, AND: [{ toJSON }], OR: [none] }).then(
    () => isKept,
    () => false,
  );
}
