/** A quoted string in the text of a Prisma schema. */
export const STRING = /"(?:[^"\\\n]|\\.)*"/g;

/** Both in one pattern, so that a `//` in a string starts no comment, and a quote in a comment no string. */
export const STRING_OR_COMMENT = new RegExp(`${STRING.source}|//.*|/\\*[^]*?\\*/`, "g");
