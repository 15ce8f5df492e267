import { joinedId } from "../core/dom-id.ts";
import { describe, InvalidKeyError } from "../core/errors.ts";
import type { Fields } from "../core/fields.ts";
import { byDomName, keyNameOf, splitGlobalParam } from "../core/global-param.ts";
import type { AnyIdentity, KeyOf } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import type { Flat, Inputs, ValueTuple } from "../core/key-types.ts";
import { around } from "./around.ts";
import { globalParamFor } from "./global-param.ts";
import { searchOf } from "./percent.ts";
import type {
  AnyRoute,
  GivenSegments,
  PathOf,
  PathOptions,
  RouteOrIdentity,
  RouteRow,
  ShapeOfRoute,
  Trailing,
} from "./route-types.ts";
import { identityOf, isRoute, untypedRoute, type IdentityOf } from "./route.ts";

export type Tagged<I> = I extends AnyIdentity
  ? Inputs<I["parts"]> & { readonly $identity: I["name"] }
  : never;

export type Linkable<R> = R extends AnyRoute
  ? RouteRow<R["identity"], ShapeOfRoute<R>> & { readonly $identity: R["identity"]["name"] }
  : never;

export type RouteFor<R, Name> = Extract<R, AnyRoute & { identity: { name: Name } }>;

type TupleFor<I, Name> = I extends AnyIdentity & { name: Name }
  ? ValueTuple<I["parts"], I["fields"]>
  : never;

type TaggedKey<I> = I extends AnyIdentity ? Flat<{ $identity: I["name"] } & KeyOf<I>> : never;

export interface PathFor<T> {
  <Record extends Linkable<T>>(
    record: Record,
    ...options: Trailing<
      PathOptions &
        GivenSegments<ShapeOfRoute<RouteFor<T, Record["$identity"]>>> & {
          /** Points at this record's element on the page. */
          readonly anchor?: Tagged<IdentityOf<T>> | undefined;
        }
    >
  ): PathOf<RouteFor<T, Record["$identity"]>["pattern"]>;
}

/** What `recordHelpers` returns. Each takes a record that has `$identity`. */
export interface RecordHelpers<T> {
  /** The record's key as a tuple. */
  readonly toKey: <Record extends Tagged<IdentityOf<T>>>(
    record: Record,
  ) => TupleFor<IdentityOf<T>, Record["$identity"]>;
  /** The record's key as one string. */
  readonly toParam: <Record extends Tagged<IdentityOf<T>>>(record: Record) => string;
  /** The id of the record's element. */
  readonly domId: <Record extends Tagged<IdentityOf<T>>>(record: Record, prefix?: string) => string;
  /** The path of the record's page. */
  readonly pathFor: PathFor<T>;
  /** A class name for all records of this one's kind: `"product"`. */
  readonly domClass: (
    record: { readonly $identity: IdentityOf<T>["name"] },
    prefix?: string,
  ) => string;
  /** The tagged key that `domId` wrote, or null unless exactly one of the identities can read it. */
  readonly fromDomId: (id: unknown, prefix?: string) => TaggedKey<IdentityOf<T>> | null;
  /** One id from several records and words: `"store_7_title_label"`. It is always a valid selector. */
  readonly domTarget: (...items: readonly (Tagged<IdentityOf<T>> | string | number)[]) => string;
  /** `"product--7_MUG-01"`: a param that also says what kind of thing it names, and by which key if not its model's own. */
  readonly toGlobalParam: <Record extends Tagged<IdentityOf<T>>>(record: Record) => string;
  /** The tagged key, or null unless it names one of the listed identities. Never throws. */
  readonly fromGlobalParam: (globalParam: unknown) => TaggedKey<IdentityOf<T>> | null;
}

/**
 * Helpers that find the identity from an object's `$identity`. Where a name is listed twice, its
 * first entry gives the key and its first route gives the path.
 *
 * @example
 * ```ts
 * const Store = identity("Store", { id: part.int() });
 * const { domId, pathFor } = recordHelpers([route("/stores/[id]", Store)]);
 *
 * domId({ $identity: "Store", id: 7 }); // "store_7"
 * pathFor({ $identity: "Store", id: 7 }); // "/stores/7"
 * ```
 */
export function recordHelpers<T extends RouteOrIdentity>(targets: readonly T[]): RecordHelpers<T>;
export function recordHelpers(targets: readonly RouteOrIdentity[]): object {
  const firstLast = targets.toReversed();
  const identities = new Map(firstLast.map(identityOf).map((one) => [one.name, untyped(one)]));
  const routes = new Map(
    firstLast.filter(isRoute).map((one) => [one.identity.name, untypedRoute(one)]),
  );
  const domNames = byDomName([...identities.values()], (one) => one);

  const identityFor = (record: Fields) => listed(identities, record, "identity");
  const domId = (record: Fields, prefix?: string) => identityFor(record).domId(record, prefix);

  return {
    domId,
    domClass: (record: Fields, prefix?: string) => identityFor(record).domClass(prefix),
    fromDomId(id: unknown, prefix?: string) {
      const [only = null, another] = [...identities.values()].flatMap(({ name, fromDomId }) => {
        const key = fromDomId(id, prefix);
        return key ? { $identity: name, ...key } : [];
      });
      return another ? null : only;
    },
    domTarget: (...items: (Fields | string | number)[]) =>
      joinedId(
        items.map((item) => (typeof item === "object" ? { id: domId(item) } : String(item))),
      ),
    toKey: (record: Fields) => identityFor(record).toKey(record),
    toParam: (record: Fields) => identityFor(record).toParam(record),
    pathFor(record: Fields, options?: UntypedOptions) {
      const { path } = listed(routes, record, "route");
      const row = options?.["~around"];
      if (!row)
        return path(
          record,
          options?.anchor ? { ...options, hash: domId(options.anchor) } : options,
        );
      const { hash, query: opening } = around(identityFor(row), row);
      const query = searchOf(options.query);
      query.set("around", opening.around);
      return path(record, { ...options, query, hash });
    },
    toGlobalParam: (record: Fields) => globalParamFor(identityFor(record), record),
    fromGlobalParam(globalParam: unknown) {
      const found = splitGlobalParam(domNames, globalParam);
      if (!found) return null;
      const { owner, keyName = keyNameOf(owner), param } = found;
      const key = targets
        .map(identityOf)
        .find((one) => one.name === owner.name && keyNameOf(one) === keyName)
        ?.fromParam(param);
      return key ? { $identity: owner.name, ...key } : null;
    },
  };
}

/** `RecordLink` passes its `around` under a name that no segment has. */
type UntypedOptions = Fields & { readonly anchor?: Fields; readonly "~around"?: Fields };

function listed<T>(index: ReadonlyMap<unknown, T>, record: Fields | undefined, what: string): T {
  const name = record?.$identity;
  const found = index.get(name);
  if (found) return found;
  throw typeof name === "string"
    ? new InvalidKeyError(name, `recordHelpers() was given no ${what} for it. Add one to the list.`)
    : new InvalidKeyError(
        "recordHelpers",
        `${describe(record)} has no $identity. For rows, apply byKey({ tag: true }) before withAccelerate() and readReplicas(). Otherwise use the identity's tag().`,
      );
}
