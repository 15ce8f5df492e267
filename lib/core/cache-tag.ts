/** Next ignores a tag past 256 characters. A collision only refreshes one record too many. */
export function shortTag(tag: string): string {
  let hash = 0;
  for (let at = 0; at < tag.length; at++) hash = (hash * 131 + tag.charCodeAt(at)) % 1e13;
  return tag.length < 256 ? tag : tag.slice(0, 240) + hash;
}
