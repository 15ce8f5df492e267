/** One piece of a pattern: a folder's name, `[name]`, or `[...name]`. */
export type Piece = string | { readonly name: string; readonly spreads: boolean };

export function patternError(pattern: string, problem: string): TypeError {
  return new TypeError(`Route "${pattern}": ${problem}`);
}

export type Dynamic = Exclude<Piece, string>;

/** Splits a pattern as Next does. Groups such as `(shop)` and slots such as `@modal` are not in the URL. */
export function parsePattern(pattern: string): Piece[] {
  if (!/^(\/[^/?#\\]+)+$/.test(pattern)) {
    throw patternError(pattern, "write it as /folder/[name], with no query or trailing slash.");
  }
  const folders = pattern.split("/").filter((folder) => folder && !/^(\(.*\)|@.*)$/.test(folder));
  const intercepting = folders.find((folder) => /^\(\.{1,3}\)/.test(folder));
  if (intercepting) {
    throw patternError(
      pattern,
      `${intercepting} intercepts another route. Pass that route's pattern.`,
    );
  }
  const names = new Set<string>();
  return folders.map((folder, at) => {
    if (!/[[\]]/.test(folder)) return folder;
    const [, dots, name] = /^\[(\.\.\.)?([\w-]+)\]$/.exec(folder) ?? [];
    if (!name) throw patternError(pattern, `${folder} is neither [name] nor [...name].`);
    if (names.has(name)) throw patternError(pattern, `[${name}] appears twice.`);
    if (dots && at < folders.length - 1) throw patternError(pattern, `${folder} must come last.`);
    names.add(name);
    return { name, spreads: Boolean(dots) };
  });
}
