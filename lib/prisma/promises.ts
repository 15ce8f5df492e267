import { isInTransaction, type Delegate } from "./delegate.ts";

// `$transaction([...])` calls `requestTransaction` on each promise, and runs none until all agree.
// An ordinary promise would have started by then, and its write would commit on its own.

interface BatchMember {
  requestTransaction(batch: unknown): unknown;
}

function deferred<T>(work: () => Promise<T>, join: BatchMember["requestTransaction"]): Promise<T> {
  let started: Promise<T> | undefined;
  const start = () => (started ??= (async () => work())());
  const promise: Promise<T> & BatchMember = {
    // oxlint-disable-next-line unicorn/no-thenable -- a lazy promise is the point
    then: (onValue, onError) => start().then(onValue, onError),
    catch: (onError) => start().catch(onError),
    finally: (onEnd) => start().finally(onEnd),
    requestTransaction: join,
    [Symbol.toStringTag]: "PrismaPromise",
  };
  return promise;
}

/** Work of several queries. It starts when awaited, and a batch refuses it before any write. */
export function lazy<T>(model: string, work: () => Promise<T>): Promise<T> {
  return deferred(work, () => {
    throw new Error(
      `${model}: this call takes several queries, so it can't join $transaction([...]). Use $transaction(async (tx) => …).`,
    );
  });
}

/** Turns a throw into a rejection, as Prisma does with bad arguments. A batch fails as a whole. */
export function rejecting<T>(build: () => Promise<T>): Promise<T> {
  try {
    return build();
  } catch (error) {
    const fail = () => {
      throw error;
    };
    return deferred(fail, fail);
  }
}

/** An answer that needs no query. A batch has no such thing, so there `query` stands in for it. */
export function known<T>(answer: T, query: () => Promise<T>): Promise<T> {
  return deferred(
    () => Promise.resolve(answer),
    (batch) => (query() as Promise<T> & BatchMember).requestTransaction(batch),
  );
}

/** Runs Prisma's own lazy promises all or nothing, with every extension of the caller's client. */
export async function atomically<T>(model: Delegate, statements: Promise<T>[]): Promise<T[]> {
  const { $parent } = model;
  async function inTurn() {
    const results: T[] = [];
    for (const statement of statements) results.push(await statement);
    return results;
  }
  // Prisma 6 has no nested transactions. The caller's own then holds the statements together.
  if (statements.length < 2 || !$parent.$transaction) return inTurn();
  // Prisma's five seconds would cut a long list short.
  const options = { timeout: 60_000 + 100 * statements.length };
  return (await $parent.$transaction(isInTransaction(model) ? inTurn : statements, options)) as T[];
}
