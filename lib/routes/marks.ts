// Prose puts a `.`, `,` or `)` after a link, and mail programs take those for a part of it.

const LAST_MARK = /(?:[.,)]|%2[EC9])$/i;
const MAX_MARKS = 3;

/** The text with its last mark cut off, then its last two, and so on. Empty if it ends in none. */
export function withFewerMarks(text: string): string[] {
  const shorter: string[] = [];
  for (let rest = text; shorter.length < MAX_MARKS && LAST_MARK.test(rest);)
    shorter.push((rest = rest.replace(LAST_MARK, "")));
  return shorter;
}

export const withoutMarks = (text: string) => withFewerMarks(text).at(-1) ?? text;
