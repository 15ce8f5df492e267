import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import type { Finder, FinderContext, Memory, Purpose } from "../finder/finder-types.ts";
import { wantedFor } from "../finder/purpose.ts";
import { requireNeeds } from "../routes/needs.ts";
import { doorOf, type Door } from "./door/door.ts";
import { handWrittenDoor, type HandWritten } from "./door/hand-written.ts";
import { scopedDoor, type UntypedScope } from "./door/scope.ts";
import { guardedParams } from "./segments.ts";
import { finderTargetOf, type Keyed, type Pages } from "./target.ts";

/** A resource as the pipeline sees it. Pages, lists, handlers and mutations all go through its door. */
export interface Binding extends Keyed {
  readonly door: Door;
  /** Adds the viewer, and makes each segment that has no value throw when it is read. */
  contextFor(params: Fields, purpose: Purpose): Promise<FinderContext>;
  /** Shares a lookup within a render, for one viewer. */
  once<T>(name: string, context: FinderContext, work: () => T): T;
  /** The segments outside the key that the running mutation or handler was sent. Its writes need them too. */
  sentParams(): Record<string, string>;
  by(identity: AnyIdentity): Binding;
  readonly hasViewer: boolean;
  as(viewer: unknown): Binding;
}

/** The second argument of `resource`. */
export type ResourceSource = (Finder | HandWritten) &
  Pick<Finder, "viewer"> & { readonly scope?: UntypedScope };

export function bind(pages: Pages, given: ResourceSource, memory: Memory): Binding {
  const { name } = pages.identity;
  const { viewer: currentViewer } = given;

  function keyedBy(
    keyed: Keyed,
    viewer: (() => unknown) | undefined,
    door = doorFor(keyed),
  ): Binding {
    return {
      ...keyed,
      door,
      hasViewer: Boolean(viewer),
      contextFor: async (params, purpose) => ({
        params: guardedParams(keyed, params),
        ...wantedFor(purpose),
        ...(viewer && { viewer: await viewer() }),
      }),
      once: (lookup, context, work) => memory.oncePerRender([door, context.viewer, lookup], work),
      sentParams: () => memory.oncePerRequest(["sentParams"], () => ({})),
      by: (identity) => keyedBy({ pages, identity: untyped(identity), isOtherKey: true }, viewer),
      as(other) {
        if (viewer) return keyedBy(keyed, () => other, door);
        throw new TypeError(
          `${name}: as() needs rules that are given their viewer. Pass finders() the option \`viewer\`.`,
        );
      },
    };
  }

  function doorFor(keyed: Keyed): Door {
    const door =
      "open" in given
        ? doorOf(name, given.open({ ...finderTargetOf(keyed), memory }))
        : handWrittenDoor(given, keyed);
    return given.scope ? scopedDoor(door, given.scope.bind(given), keyed) : door;
  }

  checkRoute(pages, given);
  return keyedBy(
    { pages, identity: pages.identity, isOtherKey: false },
    currentViewer && (() => memory.oncePerRequest([currentViewer], currentViewer)),
  );
}

function checkRoute({ identity, plan }: Pages, given: ResourceSource): void {
  if (!plan) return;
  if (plan.options.scope?.length && !given.scope) {
    throw new TypeError(
      `${identity.name}: the route leaves fields to the login. Give the resource a scope().`,
    );
  }
  if ("open" in given) requireNeeds(plan, "has a finder");
}
