import { textNormalizer, type TextNormalizer } from "./normalizer.ts";

// Enough for any real value. Without a limit, crafted input would take quadratic time.
const MAX_PASSES = 16;

/**
 * Keeps only what matches.
 *
 * ```ts
 * keep(/\d/)("(12) 34"); // "1234"
 * ```
 */
export function keep(pattern: RegExp): TextNormalizer {
  const matcher = globalCopy(pattern);
  return untilStable((text) => text.match(matcher)?.join("") ?? "");
}

/**
 * Removes every match, also those that a removal uncovers.
 *
 * ```ts
 * remove(/[-.]/)("12.34-5"); // "12345"
 * ```
 */
export function remove(pattern: RegExp): TextNormalizer {
  const matcher = globalCopy(pattern);
  return untilStable((text) => text.replace(matcher, ""));
}

/** A private copy, so that the caller's `lastIndex` is neither read nor moved. */
export function globalCopy(pattern: RegExp): RegExp {
  return new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, "")}g`);
}

// One pass of /^0/ over "007" leaves work for the next, and the key would change on each save.
function untilStable(clean: (text: string) => string): TextNormalizer {
  return textNormalizer((text) => {
    let current = text;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      const next = clean(current);
      if (next === current) break;
      current = next;
    }
    return current;
  });
}
