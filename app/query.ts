/** Of a repeated parameter the first counts, as it does for a list's own. */
export function firstOfEach(query: Record<string, string | string[] | undefined>) {
  return Object.fromEntries(
    Object.entries(query).map(([name, value]) => [name, [value].flat()[0]]),
  );
}
