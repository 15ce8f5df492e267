import { notFound, permanentRedirect, redirect } from "next/navigation";
import type { Fields } from "../core/fields.ts";
import type { Intent } from "../routes/finder-types.ts";
import { textsOf } from "../routes/params.ts";
import { decodedSegment, hasPercentEscape } from "../routes/percent.ts";
import type { Plan } from "../routes/plan.ts";
import { hint } from "./errors.ts";
import { findByParam } from "./find.ts";
import { readProps } from "./page-props.ts";
import type { Records } from "./records.ts";
import { isRendering, oncePerRender } from "./rendering.ts";
import { movedQuery, type Resolve } from "./resolve.ts";

interface LoadOptions {
  readonly intent?: Intent;
}

/** For a resource with no route, which is loaded by its param. */
export function paramLoader(records: Records) {
  const once = oncePerRender<Promise<object | null>>();
  return async (given: unknown, { intent = "read" }: LoadOptions = {}) => {
    const param = await given;
    const find = () => findByParam(records, param, { params: {}, intent });
    return (
      (await (typeof param === "string" ? once(`${intent} ${param}`, find) : find())) ?? notFound()
    );
  };
}

export function routeLoader(plan: Plan, resolve: Resolve) {
  const { name } = plan.identity;
  return async (given: unknown, { intent = "read" }: LoadOptions = {}) => {
    const props = await readProps(given);
    const { params } = props;
    if (plan.options.searchParams && !props.isProps) {
      throw new TypeError(
        `${name}: this route has a key field in the query string. Pass the page's whole props to load().`,
      );
    }
    const absent = plan.segments.find((segment) => !Object.hasOwn(params, segment.name));
    if (absent) {
      hint(
        `${name}: load() got no [${absent.name}], which ${plan.pattern} has. It got: ${Object.keys(params).join(", ") || "nothing"}.`,
      );
    }
    if (intent === "write" && isAmbiguous(plan, params)) notFound();

    // Reading the query string stops a page from being prerendered, so it waits until it is needed.
    const outcome =
      (await resolve({
        params,
        intent,
        query: plan.options.searchParams && (await props.query),
      })) ?? notFound();
    if ("row" in outcome) return outcome.row;
    const url =
      withBasePath(outcome.movedTo) + movedQuery(plan, await props.query, outcome.keyQuery);
    return (outcome.isPermanent ? permanentRedirect : redirect)(url as never);
  };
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

/** Next adds the base path to a page's redirect, and not to a route handler's. */
function withBasePath(path: string): string {
  return isRendering() ? path : (process.env.__NEXT_ROUTER_BASEPATH ?? "") + path;
}
