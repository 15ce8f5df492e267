import { byDomName, splitGlobalParam } from "../core/global-param.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { ownKeyOf } from "../core/identity.ts";
import type { Intent } from "../resource/finder-types.ts";
import type { AnyResource, BulkOptions } from "./resource-types.ts";

type RowOf<R extends AnyResource> = Awaited<ReturnType<R["findMany"]>>[number];

/**
 * Loads a mixed list with one lookup for each kind, and keeps its order. An entry is null if it is
 * malformed, of a kind that is not listed, or not found.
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
    /** The identities from `by` or `pick` that wrote the params. Others hold their model's own key. */
    readonly writtenBy?: readonly AnyIdentity[];
  },
): Promise<(RowOf<R> | null)[]> {
  const owners = byDomName(readers(resources, options?.writtenBy ?? []), (one) => one.identity);
  const asked = globalParams.map((globalParam) => splitGlobalParam(owners, globalParam));
  const rows: (RowOf<R> | null)[] = asked.map(() => null);
  await Promise.all(
    [...owners.values()].map(async (owner) => {
      const places = asked.flatMap((one, at) => (one?.owner === owner ? at : []));
      if (!places.length) return;
      const params = places.map((at) => asked[at]?.param);
      const found = await owner.findMany(params, options as never);
      for (const [index, at] of places.entries()) rows[at] = found[index];
    }),
  );
  return rows;
}

/** A global param names a model, but not which of its keys it holds. So that is never guessed. */
function readers<R extends AnyResource>(resources: readonly R[], writers: readonly AnyIdentity[]) {
  const keyHeld = (identity: AnyIdentity) =>
    writers.find((writer) => writer.name === identity.name)?.fields ?? ownKeyOf(identity);
  const fitting = resources.filter(
    ({ identity }) => identity.fields.join() === keyHeld(identity).join(),
  );
  for (const { identity } of resources) {
    if (fitting.some((one) => one.identity.name === identity.name)) continue;
    throw new TypeError(
      `${identity.name}: a global param holds ${keyHeld(identity).join(", ")}, and this resource finds by ${identity.fields.join(", ")}. Pass a resource of that key, or name the identity that wrote the params in \`writtenBy\`.`,
    );
  }
  return fitting;
}
