import type { AnyIdentity } from "../core/identity-types.ts";

/** What a route's options come to, for the types of its methods. */
export interface RouteShape {
  /** Key fields that are not in the URL. */
  readonly scope: string;
  /** Segments outside the key. */
  readonly outside: string;
  /** Those of them that `path` must be given. */
  readonly given: string;
  /** What a row must have besides its key. */
  readonly row: unknown;
  /** The part of that which the route names, and which a finder therefore reads. */
  readonly stated?: unknown;
  /** True if the route has a function of the row, and no `needs`. */
  readonly lacksNeeds?: boolean;
  /** Key fields that the parent supplies. */
  readonly supplied: string;
  /** Key fields in the query string, and those of them that may be left out. */
  readonly query: string;
  readonly optional: string;
  /** The segments that hold its own key. */
  readonly keyNames: string;
  /** False if there is none. Without `strictNullChecks`, undefined would pass for a parent. */
  readonly parent: ParentShape | false;
}

/** How a nested route's record leads to its parent, for the types of its methods. */
export interface ParentShape {
  readonly identity: AnyIdentity;
  readonly shape: RouteShape;
  /** As in `"env.project"`. */
  readonly through: string;
  /** The row's fields that hold the parent's, and the names that they have there. */
  readonly fields: object;
}

/** `Otherwise`, or a sentence if the route has a function and does not list the fields that it reads. */
export type IfNeedsStated<
  Shape extends RouteShape,
  Pattern extends string,
  Otherwise,
> = Shape["lacksNeeds"] extends true
  ? `The route ${Pattern} has a function, so list the fields that it reads in its options, as in needs: ['name'].`
  : Otherwise;

/** The parts of the key that every URL of the route holds. */
export type UrlParts<I extends AnyIdentity, Shape extends RouteShape> = Omit<
  I["parts"],
  Shape["scope"] | Shape["supplied"] | Shape["optional"]
>;
