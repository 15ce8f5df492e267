/** The results in order. After a failure, no more work is started. */
export async function inParallel<Item, Result>(
  concurrency: number,
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  // The workers draw on one generator, which a failure in any of them closes.
  const queue = (function* () {
    yield* items.entries();
  })();
  async function worker() {
    for (const [at, item] of queue) results[at] = await work(item);
  }
  await Promise.all(Array.from({ length: concurrency }, worker));
  return results;
}
