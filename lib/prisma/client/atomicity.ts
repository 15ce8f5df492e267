import { hasOtherExtensions, isD1 } from "../private/client-fields.ts";
import { joinsBatch, usesOpenTransaction } from "../private/probes.ts";
import { canJoinBatch } from "../private/promises.ts";
import { isInTransaction, type Delegate, type Send } from "./delegate.ts";

/** How a client can hold several statements together, if it can. */
export type Atomicity = "batch" | "interactive" | "none";

/** What `together` can do with statements like these probes, each of which matches no row. */
export async function atomicityOf(model: Delegate, probes: readonly Send[]): Promise<Atomicity> {
  if (isD1(model.$parent) || !(await staysInTransaction(model, probes))) return "none";
  if (isInTransaction(model)) return "interactive";
  if (!hasOtherExtensions(model)) return "batch";
  // A method of a model extension may send several statements, of which a batch would hold the first.
  const sent = probes.map((probe) => probe(model));
  const ofExtensions = sent.filter((one) => !canJoinBatch(one));
  await Promise.all(ofExtensions);
  return ofExtensions.length ? "interactive" : "batch";
}

/** False if an extension moves statements into transactions of their own, as is done for RLS. */
export async function staysInTransaction(model: Delegate, probes: readonly Send[]) {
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
