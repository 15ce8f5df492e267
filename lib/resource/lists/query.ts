import { describe } from "../../core/errors.ts";
import { ownIdentity } from "../../core/identity.ts";
import type { ListedPage, ListRequest, Page } from "../../finder/finder-types.ts";
import { readAround } from "../../routes/around.ts";
import { searchOf, type UrlQuery } from "../../routes/percent.ts";
import type { Binding } from "../binding.ts";

// A list's part of the query string. A cursor stands there after its model's DOM name, as in
// `after=comment.7`, so that another model's list on the same page does not take it.

/** Reads what the query asks of one list, and writes the links that change it. */
export function listQuery(
  { door, pages, identity: keyed }: Binding,
  query: unknown,
  listName: unknown,
) {
  const identity = ownIdentity(pages.identity);
  const { domName } = identity.options;
  const prefix = prefixOf(identity.name, listName);
  const search = searchOf(query);

  const askedSort = search.get(`${prefix}sort`);
  const sort = door.sorts.find((name) => name === askedSort) ?? door.sorts[0];
  const isSortKnown = askedSort === null || askedSort === sort;
  const cursor = isSortKnown ? cursorIn(search, prefix, domName) : {};
  const hasCursor = Object.keys(cursor).length > 0;
  const around = readAround(keyed, search.get("around"));

  function link(changes: Exclude<UrlQuery, URLSearchParams>): `?${string}` {
    const kept = searchOf(search);
    const own = ["after", "before", ...(isSortKnown ? [] : ["sort"])].map((name) => prefix + name);
    for (const name of [...own, ...(around ? ["around"] : [])]) kept.delete(name);
    for (const name of Object.keys(changes)) {
      const [first, ...more] = searchOf({ [name]: changes[name] }).values();
      if (first === undefined) kept.delete(name);
      else kept.set(name, first);
      for (const value of more) kept.append(name, value);
    }
    // A URL takes `~` as it is, and a cursor may be full of them.
    return `?${kept.toString().replaceAll("%7E", "~")}`;
  }

  return {
    asked: { sort, cursor, ...(around && !hasCursor && { around }) },
    unusableIn(this: void, { hasRestarted }: ListedPage): string | undefined {
      if (!isSortKnown) return `${prefix}sort`;
      const sent = ["after", "before"]
        .map((side) => prefix + side)
        .find((name) => search.get(name));
      return hasRestarted || !hasCursor ? sent : undefined;
    },
    linksOf: ({ rows, next, previous }: Page<unknown>) => ({
      next: next && link({ [`${prefix}after`]: `${domName}.${next}` }),
      previous: previous && link({ [`${prefix}before`]: `${domName}.${previous}` }),
      // A cursor whose rows are all gone gives an empty page, which still needs a way out.
      first: previous || (hasCursor && !rows.length) ? link({}) : null,
      sorted: (name: string) => link({ [`${prefix}sort`]: name }),
      with: link,
    }),
  };
}

function prefixOf(model: string, name: unknown): string {
  if (name === undefined) return "";
  if (typeof name === "string" && name) return `${name}.`;
  throw new TypeError(
    `${model}: the list's name is ${describe(name)}. Pass a word such as "done".`,
  );
}

/** With two cursors there is no telling which was meant. One that names no model is taken. */
function cursorIn(search: URLSearchParams, prefix: string, domName: string): ListRequest["cursor"] {
  const cursors = ["after", "before"].flatMap((side) =>
    search.getAll(prefix + side).flatMap((text) => {
      const [, model = domName, cursor] = /^(?:([a-z][\w-]*)\.)?(.*)$/is.exec(text) ?? [];
      return model === domName && cursor ? [[side, cursor]] : [];
    }),
  );
  return cursors.length === 1 ? Object.fromEntries(cursors) : {};
}
