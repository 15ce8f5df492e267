/** As few chunks as `longest` allows, with lengths that differ by one at most. */
export function evenChunks<Item>(items: readonly Item[], longest: number): Item[][] {
  const count = items.length && Math.max(Math.ceil(items.length / longest), 1);
  const chunks: Item[][] = [];
  const startOf = (at: number) => Math.floor((at * items.length) / count);
  for (let at = 0; at < count; at++) chunks.push(items.slice(startOf(at), startOf(at + 1)));
  return chunks;
}
