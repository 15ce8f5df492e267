/** Next ignores a tag past 256 characters. A collision only refreshes one record too many. */
export function shortTag(tag: string): string {
  if (tag.length < 256) return tag;
  let hash = 0;
  for (const character of tag) hash = (hash * 131 + character.charCodeAt(0)) % 1e13;
  return tag.slice(0, 240) + hash;
}
