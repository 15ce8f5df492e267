"use client";

import Form from "next/form";
import { debounce, useQueryState } from "nuqs";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { search } from "./search-params";

/** A new search starts on its first page. Cleared as state, each would be a late navigation of its own. */
function withoutCursors(query: URLSearchParams) {
  for (const name of ["after", "before", "around"]) query.delete(name);
  return query;
}

/** Searches as one types. Without JavaScript it is a plain form. */
export function SearchBox() {
  return (
    <NuqsAdapter processUrlSearchParams={withoutCursors}>
      <SearchForm />
    </NuqsAdapter>
  );
}

function SearchForm() {
  const [sort] = useQueryState("sort");
  const [q, setQ] = useQueryState(
    "q",
    search.q.withOptions({ shallow: false, limitUrlUpdates: debounce(200) }),
  );
  return (
    <Form action="?" scroll={false} className="inline">
      {sort && <input type="hidden" name="sort" value={sort} />}
      <input
        type="search"
        name="q"
        aria-label="Search products"
        value={q}
        onChange={({ target }) => void setQ(target.value)}
      />
      <button className="quiet">Search</button>
    </Form>
  );
}
