import type { Fields } from "../core/fields.ts";
import { readLevels, readOutside } from "../routes/params.ts";
import { searchOf } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import type { Segment } from "../routes/segment.ts";
import type { Binding } from "./binding.ts";
import type { ListRequest } from "./finder-types.ts";

/** A list page, from its URL to its rows and the links that lead on. Null if it is under no visible record. */
export async function list(binding: Binding, params: Fields, query: unknown, options: Fields) {
  const {
    door,
    pages: { plan },
  } = binding;
  const isOnPage = (segment: Segment) => Object.hasOwn(params, segment.name);
  const address = plan ? readLevels(plan, params, isOnPage) : { key: {}, parents: [] };
  const outside = plan ? readOutside(plan, params, isOnPage) : {};
  if (plan) warnOfOtherNames(binding, plan, params);
  if (!address || !outside) return null;

  const search = searchOf(query);
  const askedSort = search.get("sort");
  const sort = door.sorts.find((name) => name === askedSort) ?? door.sorts[0];
  const cursor = askedSort === null || askedSort === sort ? cursorIn(search) : {};
  const context = await binding.contextFor(outside, "read");
  const page = await door.list({ address, sort, cursor, options }, context);
  if (!page) return null;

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

/** A folder that is named otherwise than the route's segment would list the rows of every parent. */
function warnOfOtherNames({ warn }: Binding, plan: Plan, params: Fields): void {
  const keyed = plan.segments.filter(({ isOutside }) => !isOutside).slice(0, -1);
  const missing = keyed.filter(({ name }) => !Object.hasOwn(params, name)).map(({ name }) => name);
  const stray = Object.keys(params).filter(
    (one) => !plan.segments.some(({ name }) => name === one),
  );
  if (!missing.length || !stray.length) return;
  const folders = (names: string[]) => names.map((name) => `[${name}]`).join(", ");
  warn(
    `${plan.identity.name}: list() got ${folders(stray)}, which ${plan.pattern} lacks, and no ${folders(missing)}. So the list is not narrowed by ${folders(stray)}. Name the page's folders as the route does.`,
  );
}
