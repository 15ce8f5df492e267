import type { Fields } from "../../core/fields.ts";
import { readLevels, readOutside } from "../../routes/params.ts";
import type { Plan } from "../../routes/plan.ts";
import type { Segment } from "../../routes/segment.ts";
import type { Binding } from "../binding.ts";
import { listQuery } from "./query.ts";

/** A list page, from its URL to its rows and the links that lead on. Null if it is under no visible record. */
export async function list(binding: Binding, params: Fields, query: unknown, options: Fields) {
  const { plan } = binding.pages;
  const isOnPage = (segment: Segment) => Object.hasOwn(params, segment.name);
  const address = plan ? readLevels(plan, params, isOnPage) : { key: {}, parents: [] };
  const outside = plan ? readOutside(plan, params, isOnPage) : {};
  if (plan) warnOfOtherNames(binding, plan, params);
  if (!address || !outside) return null;

  const { asked, linksOf } = listQuery(binding, query, options.name);
  const context = await binding.contextFor(outside, "read");
  const page = await binding.door.list({ ...asked, address, options }, context);
  if (!page) return null;
  const { rows, total } = page;
  const around = rows.includes(page.around) ? page.around : null;
  return {
    rows,
    sort: asked.sort,
    links: linksOf(page),
    around,
    ...(total !== undefined && { total }),
  };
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
