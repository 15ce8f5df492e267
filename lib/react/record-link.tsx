import type NextLink from "next/link";
import type { ComponentProps, ReactNode } from "react";
import Link from "#next/link";
import type { Linkable, PathFor, RouteFor, Tagged } from "../routes/record-helpers.ts";
import type { PathOptions, ShapeOfRoute } from "../routes/route-types.ts";
import type { IdentityOf } from "../routes/route.ts";
import type { SegmentProps } from "./key-inputs.tsx";

type LinkProps = Omit<ComponentProps<typeof NextLink>, "href" | "as">;

type RecordLinkProps<T, Record extends Linkable<T>> = LinkProps &
  PathOptions &
  SegmentProps<ShapeOfRoute<RouteFor<T, Record["$identity"]>>> & {
    readonly to: Record;
    /** Points at this record's element on the page. */
    readonly anchor?: Tagged<IdentityOf<T>> | undefined;
    /** Opens the page's list at this record, and points at its element. */
    readonly around?: Tagged<IdentityOf<T>> | undefined;
  };

/**
 * Makes a `Link` that takes a record in place of an `href`.
 *
 * @example
 * ```tsx
 * import { pathFor } from "@/routes";
 *
 * const RecordLink = recordLink(pathFor);
 * const link = <RecordLink to={{ $identity: "Store", id: 7 }}>Details</RecordLink>;
 * ```
 */
export function recordLink<T>(
  pathFor: PathFor<T>,
): <Record extends Linkable<T>>(props: RecordLinkProps<T, Record>) => ReactNode;
export function recordLink(pathFor: unknown): unknown {
  const path = pathFor as (record: unknown, options: object) => string;
  return function RecordLink({ to, anchor, around, query, hash, params, ...props }: UntypedProps) {
    const href = path(to, { ...params, anchor, query, hash, "~around": around });
    return <Link {...props} href={href as never} />;
  };
}

type UntypedProps = LinkProps &
  PathOptions & { to: unknown; anchor?: unknown; around?: unknown; params?: object };
