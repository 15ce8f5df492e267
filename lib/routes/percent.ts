/** Decodes percent escapes once. Null if they are broken, as in `a%b`. */
export function percentDecoded(text: string): string | null {
  try {
    return decodeURIComponent(text);
  } catch {
    return null;
  }
}

/** `?a=1&a=2#top`, or nothing. Null and undefined values are left out. */
export function queryAndHash(query: Query | undefined, hash: string | undefined): string {
  const search = query instanceof URLSearchParams ? query : new URLSearchParams();
  if (query && query !== search) {
    for (const [name, values] of Object.entries(query)) {
      for (const value of [values].flat()) if (value != null) search.append(name, String(value));
    }
  }
  const searchText = search.toString();
  return (searchText && `?${searchText}`) + (hash ? `#${encodeURIComponent(hash)}` : "");
}

type QueryValue = string | number | bigint | boolean | null | undefined;

export type Query =
  | URLSearchParams
  | { readonly [name: string]: QueryValue | readonly QueryValue[] };
