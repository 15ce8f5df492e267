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
  return outsideBatch(() => Promise.resolve(answer), query);
}

/** Like `catch`, but it starts nothing. In a batch an error ends the whole, so it is left alone. */
export function recovering<T>(query: Promise<T>, recover: (error: unknown) => Promise<T>) {
  const recovered = outsideBatch(
    () => query.catch(recover),
    () => query,
  );
  return "needsSerializable" in query ? needingSerializable(recovered) : recovered;
}

/** Tells a batch that this member is right only at that level. */
export function needingSerializable<T>(query: Promise<T>): Promise<T> {
  return Object.assign(query, { needsSerializable: true });
}

/** A query that is chosen by other queries. A batch waits for the choice, and has begun nothing by then. */
export function chosen<T>(choose: () => Promise<() => Promise<T>>): Promise<T> {
  return deferred(
    async () => (await choose())(),
    async (batch) => addToBatch((await choose())(), batch),
  );
}

/** Does `work` when it is awaited. A batch has no room for that, so there `query` stands in for it. */
export function outsideBatch<T>(
  work: () => Promise<T>,
  query: (batch: unknown) => Promise<T>,
): Promise<T> {
  return deferred(work, (batch) => addToBatch(query(batch), batch));
}

function addToBatch(query: Promise<unknown>, batch: unknown): unknown {
  return (query as Promise<unknown> & BatchMember).requestTransaction(batch);
}

/** Whether it is one of Prisma's own queries, which a batch can hold. */
export function canJoinBatch(query: object): boolean {
  return "requestTransaction" in query;
}
