const MAX_TAG_LENGTH = 256;

/** Next ignores a longer tag, so its end is hashed. A collision only refreshes one record too many. */
export function shortTag(tag: string): string {
  if (tag.length <= MAX_TAG_LENGTH) return tag;
  let hash = 0;
  for (const character of tag) hash = Math.imul(hash ^ character.charCodeAt(0), 16_777_619);
  return `${tag.slice(0, 240)}--${hash >>> 0}`;
}
