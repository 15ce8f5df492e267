"use client";

import Form from "next/form";
import { debounce, parseAsString, useQueryStates } from "nuqs";
import { search } from "./search-params";

const text = parseAsString;

/** Searches as one types. Without JavaScript it is a plain form. */
export function SearchBox() {
  const [{ q, sort }, setQuery] = useQueryStates(
    { ...search, sort: text, after: text, before: text, around: text },
    { shallow: false, limitUrlUpdates: debounce(200) },
  );
  return (
    <Form action="?" scroll={false} className="inline">
      {sort && <input type="hidden" name="sort" value={sort} />}
      <input
        type="search"
        name="q"
        aria-label="Search products"
        value={q}
        // A new search starts on its first page.
        onChange={({ target }) =>
          void setQuery({ q: target.value, after: null, before: null, around: null })
        }
      />
      <button className="quiet">Search</button>
    </Form>
  );
}
