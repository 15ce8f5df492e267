import { codec } from "./codec.ts";
import { escapeText } from "./escape.ts";
import { checkedName } from "./names.ts";
import type { Parts } from "./part.ts";

// A DOM id is an optional prefix, the DOM name and the key's parts, joined by `_`. An escape starts
// with `--` here, since `~` can't stand in a CSS identifier: `edit_product_7_v1--2E2`.

export const toDomText = (escaped: string) => escaped.replaceAll("~", "--");

/** The members of an identity that write and read its ids. */
export function domIds(name: string, parts: Parts, domName: string, maxLength: number) {
  const { write, read } = codec(name, parts, "_", [], true);
  const domClass = (prefix?: string) =>
    prefix === undefined ? domName : `${checkedName(prefix)}_${domName}`;
  return {
    domClass,
    newDomId: (prefix = "new") => domClass(prefix),
    domId: (source: object, prefix?: string) => `${domClass(prefix)}_${toDomText(write(source))}`,
    fromDomId(this: void, id: unknown, prefix?: string) {
      const start = `${domClass(prefix)}_`;
      if (typeof id !== "string" || !id.startsWith(start) || id.includes("~")) return null;
      // A character of a param takes at most four in an id.
      if (id.length > start.length + 4 * maxLength) return null;
      return read(id.slice(start.length).replaceAll("--", "~"));
    },
  };
}

/** No key is spelled with two underscores in a row, so a field's id is never a record's. */
export function fieldId(ownerId: string, field: string): string {
  return `${ownerId}__${toDomText(escapeText(field))}`;
}

/** One id of several: those of records as they are, and words escaped. It never starts with a digit. */
export function joinedId(items: readonly (string | { readonly id: string })[]): string {
  const id = items
    .map((item) =>
      typeof item === "string"
        ? toDomText(escapeText(item.replace(/\p{Cs}/gu, "\uFFFD")))
        : item.id,
    )
    .join("_");
  return /^\d/.test(id) || !id ? `_${id}` : id;
}
