import type { Fields } from "../../core/fields.ts";
import { readLevels, readOutside } from "../../routes/params.ts";
import type { Segment } from "../../routes/segment.ts";
import type { Binding } from "../binding.ts";
import { checkListParams } from "../segments.ts";
import { listQuery } from "./query.ts";

/** A list page, from its URL to its rows and the links that lead on. Null if it is under no visible record. */
export async function list(binding: Binding, params: Fields, query: unknown, options: Fields) {
  const { plan } = binding.pages;
  if (plan) checkListParams(plan, params);
  const isOnPage = (segment: Segment) => Object.hasOwn(params, segment.name);
  const address = plan ? readLevels(plan, params, isOnPage) : { key: {}, parents: [] };
  const outside = plan ? readOutside(plan, params, isOnPage) : {};
  if (!address || !outside) return null;

  const { asked, linksOf, unusableIn } = listQuery(binding, query, options.name);
  const context = await binding.contextFor(outside, "read");
  const page = await binding.door.list({ ...asked, address, options }, context);
  if (!page) return null;
  const { rows, total } = page;
  const around = rows.includes(page.around) ? page.around : null;
  return {
    page: {
      rows,
      sort: asked.sort,
      links: linksOf(page),
      around,
      ...(total !== undefined && { total }),
    },
    /** The parameter that asked for another page than this first one. */
    unusable: unusableIn(page),
  };
}
