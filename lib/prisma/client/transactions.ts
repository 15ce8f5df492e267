import { isAccelerate, isD1, transactionDefaultsOf } from "../private/client-fields.ts";
import { handleOf, joined, memberOf, onPrimary, type Join } from "../private/handles.ts";
import type { Atomicity } from "./atomicity.ts";
import { isInTransaction, type Client, type Delegate, type Send } from "./delegate.ts";
import { fillerOf, notingLevel } from "./isolation.ts";

export interface TransactionOptions {
  readonly timeout?: number;
  readonly isolationLevel?: "Serializable";
}

/** Prisma's two seconds would fail on a busy pool, where one plain statement waits its turn. */
const MAX_WAIT = 60_000;

const PRISMA_TIMES = { maxWait: 2000, timeout: 5000 };

/** A time that the app has set wins. Accelerate refuses one that is past its plan's limit, so it gets none of ours. */
function optionsFor(client: Client, options?: TransactionOptions): object {
  const ours = { maxWait: MAX_WAIT, ...options };
  for (const name of ["maxWait", "timeout"] as const) {
    const own = transactionDefaultsOf(client)[name] ?? PRISMA_TIMES[name];
    if (isAccelerate(client) || own !== PRISMA_TIMES[name]) ours[name] = own;
  }
  return ours;
}

/** Runs the work all or nothing, provided that `staysInTransaction` has said so. `join` is for other models. */
export async function transaction<T>(
  model: Delegate,
  work: (model: Delegate, join: Join) => Promise<T>,
  options?: TransactionOptions,
): Promise<T> {
  const { $parent } = model;
  const inPlace = () => work(model, (other) => other);
  // Before Prisma 7.5 there are no savepoints, and the caller's transaction holds the work together.
  if (!$parent.$transaction || isD1($parent)) return inPlace();
  if (isInTransaction(model)) return $parent.$transaction(inPlace);
  async function opened(tx: Client) {
    const handle = await handleOf(tx);
    const join = (other: Delegate) => joined(other, handle, tx);
    return work(join(model), join);
  }
  return $parent.$transaction(notingLevel($parent, options, opened), optionsFor($parent, options));
}

/**
 * Statements that don't depend on each other's results, in order. A batch is best: it holds no
 * connection while the extensions run, and one that queries would wait for the only connection.
 */
export function together<T>(
  model: Delegate,
  atomicity: Atomicity,
  sends: readonly Send<T>[],
  options?: TransactionOptions,
): Promise<T[]> {
  if (atomicity === "none") return inTurn(onPrimary(model), sends);
  if (atomicity === "interactive") return transaction(model, (tx) => inTurn(tx, sends), options);
  const members = sends.map((send) => memberOf(model, send));
  const filler = options?.isolationLevel ? fillerOf(model.$parent, members, options) : [];
  return Object(model.$parent)
    .$transaction([...members, ...filler], optionsFor(model.$parent, options))
    .then((results: T[]) => results.slice(0, sends.length));
}

export async function inTurn<T>(model: Delegate, sends: readonly Send<T>[]): Promise<T[]> {
  const results: T[] = [];
  for (const send of sends) results.push(await send(model));
  return results;
}

/** Prisma's five seconds would cut a long list short. */
export function timeFor(rowCount: number): TransactionOptions {
  return { timeout: 60_000 + 10 * rowCount };
}

export function sumOfCounts(results: readonly { count: number }[]) {
  return { count: results.reduce((sum, { count }) => sum + count, 0) };
}
