import { notFound } from "next/navigation";
import type { Fields } from "../core/fields.ts";
import type { ListRequest } from "../routes/finder-types.ts";
import { readLevels, readOutside } from "../routes/params.ts";
import { searchOf } from "../routes/percent.ts";
import type { Segment } from "../routes/segment.ts";
import { readProps } from "./page-props.ts";
import type { Records } from "./records.ts";

/** A list page, from its URL to its rows and the links that lead on. */
export async function list(records: Records, given: unknown, options: Fields = {}) {
  const { identity, plan, lookups } = records;
  if (!lookups.list)
    throw new TypeError(`${identity.name}: list() needs a finder. Make one with finders().`);
  const props = await readProps(given);
  if (!props.isProps)
    throw new TypeError(
      `${identity.name}: list() reads the query string. Pass the page's whole props.`,
    );

  const isOnPage = (segment: Segment) => Object.hasOwn(props.params, segment.name);
  const asked = plan ? readLevels(plan, props.params, isOnPage) : { key: {}, parents: [] };
  const params = (plan ? readOutside(plan, props.params, isOnPage) : {}) ?? notFound();
  const context = { params, intent: "read" } as const;
  const address = (asked && (await records.scoping(context))(asked)) ?? notFound();

  const search = searchOf(await props.query);
  const { sorts = [] } = lookups;
  const askedSort = search.get("sort");
  const sort = sorts.find((name) => name === askedSort) ?? sorts[0];
  const cursor = askedSort === null || askedSort === sort ? cursorIn(search) : {};
  const page = (await lookups.list({ address, sort, cursor, options }, context)) ?? notFound();

  function link(changes: Readonly<Record<string, string>>) {
    const query = searchOf(search);
    for (const name of ["after", "before", ...(askedSort === sort ? [] : ["sort"])])
      query.delete(name);
    for (const [name, value] of Object.entries(changes)) query.set(name, value);
    return `?${query}`;
  }
  // A cursor whose rows are all gone gives an empty page, which still needs a way out.
  const isFirst = !page.previous && (page.rows.length > 0 || !Object.keys(cursor).length);
  const links = {
    next: page.next && link({ after: page.next }),
    previous: page.previous && link({ before: page.previous }),
    first: isFirst ? null : link({}),
    sorted: (name: string) => link({ sort: name }),
  };
  return { rows: page.rows, sort, links };
}

/** With two cursors there is no telling which was meant. */
function cursorIn(search: URLSearchParams): ListRequest["cursor"] {
  const cursors = [...search].filter(
    ([name, value]) => value && (name === "after" || name === "before"),
  );
  return cursors.length === 1 ? Object.fromEntries(cursors) : {};
}
