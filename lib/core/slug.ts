const MAX_LENGTH = 60;

/** `"Crème brûlée!"` gives `"creme-brulee"`. Other scripts keep their letters and their marks. */
export function slugOf(text: string): string {
  const words = text
    // Cut first, since normalising a long run of marks takes quadratic time.
    .slice(0, 1000)
    .normalize("NFKD")
    .toLowerCase()
    .replace(/(?<=[\p{Script=Latin}\p{Script=Greek}])\p{M}+|['’]/gu, "")
    .normalize("NFC")
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu);
  return fitSlug(words?.join("-") ?? "");
}

/** Makes any text fit before `--` in a segment: not empty, not too long, and with no `--` of its own. */
export function fitSlug(slug: string): string {
  const joined = slug.replace(/[-%/\\\p{Cc}\p{Cs}]+/gu, "-").replace(/^[-_]+/, "");
  return Array.from(joined).slice(0, MAX_LENGTH).join("").replace(/-$/, "") || "untitled";
}
