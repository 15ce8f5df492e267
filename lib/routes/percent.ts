import { asFields } from "../core/fields.ts";

/** Decodes percent escapes once. Null if they are broken, as in `a%b`. */
export function percentDecoded(text: string): string | null {
  try {
    return decodeURIComponent(text);
  } catch {
    return null;
  }
}

/** Pages get a segment still encoded, and route handlers get it decoded. This takes either. */
export function decodedSegment(text: string): string {
  return percentDecoded(text) ?? text;
}

/** As `encodeURIComponent` does, but `@` and `:` need no escape in a path. */
export function encodeSegment(text: string): string {
  return encodeURIComponent(text).replace(/%40|%3A/g, decodeURIComponent);
}

export function hasPercentEscape(text: string): boolean {
  return decodedSegment(text) !== text;
}

/** `?a=1&a=2#top`, or nothing. Null and undefined values are left out. */
export function queryAndHash(query: UrlQuery | undefined, hash?: string): string {
  const search = searchOf(query);
  const searchText = search.toString();
  return (searchText && `?${searchText}`) + (hash ? `#${encodeURIComponent(hash)}` : "");
}

/** A query as a page, a handler or a caller has it, in one form. It is always a copy. */
export function searchOf(query: unknown): URLSearchParams {
  if (query instanceof URLSearchParams) return new URLSearchParams(query);
  const search = new URLSearchParams();
  for (const [name, values] of Object.entries(asFields(query))) {
    const list: QueryValue[] = Array.isArray(values) ? values : [values];
    for (const value of list) if (value != null) search.append(name, String(value));
  }
  return search;
}

type QueryValue = string | number | bigint | boolean | null | undefined;

export type UrlQuery =
  | URLSearchParams
  | { readonly [name: string]: QueryValue | readonly QueryValue[] };
