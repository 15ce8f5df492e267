import { headers } from "#next/headers";
import { notFound, permanentRedirect, redirect } from "#next/navigation";
import type { Fields } from "../core/fields.ts";
import type { FinderContext } from "../finder/finder-types.ts";
import { nameOf } from "../finder/memory.ts";
import { purposeOf } from "../finder/purpose.ts";
import type { Binding } from "../resource/binding.ts";
import { contextOfCall, findByParam } from "../resource/find.ts";
import { list } from "../resource/lists/list.ts";
import { correctedPath } from "../resource/own-url.ts";
import { movedQuery, resolve } from "../resource/resolve.ts";
import { checkPageParams } from "../resource/segments.ts";
import { textsOf } from "../routes/params.ts";
import { decodedSegment, hasPercentEscape } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import type { AnyRoute } from "../routes/route-types.ts";
import { planOf } from "../routes/route.ts";
import { isRendering } from "./memory.ts";
import { readProps } from "./page-props.ts";
import { basePath } from "./public-path.ts";
import { listForRequest } from "./request-list.ts";

// What a page calls. These turn the pipeline's outcomes into `notFound()` and redirects.

export interface LoadOptions extends Partial<Pick<FinderContext, "intent" | "params">> {
  readonly redirect?: AnyRoute | false;
}

/** A page's row: read the props, resolve the URL, and give the row, a redirect or a 404. */
export async function loadByUrl(
  binding: Binding,
  plan: Plan,
  given: unknown,
  { intent = "read", redirect: to }: LoadOptions = {},
) {
  const props = await readProps(given);
  const { params } = props;
  checkProps(plan, props);
  const page = to ? pageBelow(plan, to) : plan;
  if (intent !== "read" && isAmbiguous(plan, params)) notFound();

  // Reading the query string stops a page from being prerendered, so it waits until it is needed.
  const query = plan.options.searchParams && (await props.query);
  const outcome =
    (await resolve(binding, plan, { params, query, intent, inPlace: to === false })) ?? notFound();
  if ("row" in outcome) return outcome.row;
  const below = correctedPath(page, params, []).slice(correctedPath(plan, params, []).length);
  const url =
    (await basePathToAdd()) +
    outcome.movedTo +
    below +
    movedQuery(plan, await props.query, outcome.keyQuery);
  return (outcome.isPermanent ? permanentRedirect : redirect)(url as never);
}

/** For a resource with no route, or under another key than its route's. */
export async function loadByParam(binding: Binding, given: unknown, options?: LoadOptions) {
  const param = await given;
  if (typeof param !== "string") notFound();
  const context = await contextOfCall(binding, options);
  const name = nameOf(param, options?.params ?? {}, purposeOf(context));
  return (
    (await binding.once(name, context, () => findByParam(binding, param, context))) ?? notFound()
  );
}

export async function loadList(binding: Binding, given: unknown, options: Fields = {}) {
  if (given instanceof Request) return listForRequest(binding, given, options);
  const { isProps, params, query } = await readProps(given);
  if (isProps) return (await list(binding, params, await query, options))?.page ?? notFound();
  throw new TypeError(
    `${binding.identity.name}: list() reads the query string. Pass the page's whole props, or the request.`,
  );
}

function pageBelow(plan: Plan, route: AnyRoute): Plan {
  const page = planOf(route);
  if (page && `${page.pattern}/`.startsWith(`${plan.pattern}/`)) return page;
  throw new TypeError(
    `${plan.identity.name}: \`redirect\` takes false, or a route at or below ${plan.pattern}. Make one with child().`,
  );
}

function checkProps(plan: Plan, { isProps, params }: { isProps: boolean; params: Fields }): void {
  const { name } = plan.identity;
  if (plan.options.searchParams && !isProps) {
    throw new TypeError(
      `${name}: this route has a key field in the query string. Pass the page's whole props to load().`,
    );
  }
  checkPageParams(plan, params);
}

/** A route handler gets `a%41` both for the key `a%41`, decoded, and from a page's spelling of `aA`. */
function isAmbiguous(plan: Plan, params: Fields): boolean {
  const isAsPagesGetIt = (text: string) =>
    isRendering() && encodeURIComponent(decodedSegment(text)) === text;
  return plan.segments.some(
    (segment) =>
      segment.isReadable &&
      textsOf(plan, segment, params)?.some(
        (text) => hasPercentEscape(text) && !isAsPagesGetIt(text),
      ),
  );
}

/** Next adds the base path for a page and for an action that its router sent. A handler and a plain form get none. */
async function basePathToAdd(): Promise<string> {
  return !basePath() || isRendering() || (await headers()).has("next-action") ? "" : basePath();
}
