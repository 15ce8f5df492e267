import { byDomName, keyNameOf, splitGlobalParam } from "../core/global-param.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { ownIdentity } from "../core/identity.ts";
import type { Intent } from "../finder/finder-types.ts";
import type { AnyResource, BulkOptions } from "./resource-types.ts";

type RowOfResource<R extends AnyResource> = Awaited<ReturnType<R["findMany"]>>[number];

/**
 * Loads a mixed list with one lookup for each kind, and keeps its order. An entry is null if it is
 * malformed, of a kind or a key that is not listed, or not found.
 *
 * @example
 * ```ts
 * import { groups, products } from "@/resources";
 *
 * const [product, group] = await findManyByGlobalParam(
 *   [products, groups],
 *   ["product--7_MUG-01", "event_group--slack-2024-01-01"],
 * );
 * ```
 */
export async function findManyByGlobalParam<R extends AnyResource>(
  resources: readonly R[],
  globalParams: readonly unknown[],
  options?: BulkOptions & {
    readonly intent?: Intent;
    readonly params?: Readonly<Record<string, string>>;
    /** For params that name no key and don't hold their model's own: the identities from `by` or `pick` that wrote them. */
    readonly writtenBy?: readonly AnyIdentity[];
  },
): Promise<(RowOfResource<R> | null)[]> {
  const { writtenBy = [] } = options ?? {};
  const models = byDomName(
    resources.map(({ identity }) => identity),
    (identity) => identity,
  );
  const asked = globalParams.map((globalParam) => {
    const found = splitGlobalParam(models, globalParam);
    if (!found) return null;
    const { owner, keyName, param } = found;
    const reader =
      keyName === undefined
        ? readerOfUnnamedKey(resources, owner, writtenBy)
        : readerOf(resources, owner, keyName);
    return { reader, param };
  });
  const rows: (RowOfResource<R> | null)[] = asked.map(() => null);
  await Promise.all(
    [...new Set(resources)].map(async (resource) => {
      const places = asked.flatMap((one, at) => (one?.reader === resource ? at : []));
      if (!places.length) return;
      const params = places.map((at) => asked[at]?.param);
      const found = await resource.findMany(params, options as never);
      for (const [index, at] of places.entries()) rows[at] = found[index];
    }),
  );
  return rows;
}

/** Only a resource of the very key that a param holds may read it. Any other could find another row. */
function readerOf(resources: readonly AnyResource[], { name }: AnyIdentity, keyName: string) {
  return resources.find(
    ({ identity }) => identity.name === name && keyNameOf(identity) === keyName,
  );
}

/** A param that names no key holds its model's own, unless `writtenBy` says otherwise. */
function readerOfUnnamedKey(
  resources: readonly AnyResource[],
  listed: AnyIdentity,
  writtenBy: readonly AnyIdentity[],
): AnyResource {
  const { name, fields } = listed;
  const writer = writtenBy.find((one) => one.name === name);
  const held = writer ?? ownIdentity(listed);
  const reader = readerOf(resources, listed, keyNameOf(held));
  if (reader) return reader;
  const fix = writer
    ? "Pass a resource of the key in `writtenBy`."
    : `Pass a resource of that key. If this resource's key wrote the param, add { writtenBy: [${name}.by.${fields.join("_")}] }.`;
  throw new TypeError(
    `${name}: a global param holds ${held.fields.join(", ")}, and this resource finds by ${fields.join(", ")}. ${fix}`,
  );
}
