import { byDomName, splitGlobalParam } from "../core/global-param.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { ownIdentity } from "../core/identity.ts";
import { onceWarner } from "../core/warn.ts";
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

const warn = /* @__PURE__ */ onceWarner();

/** A global param names a model, but not which of its keys it holds. A resource of its own key is preferred. */
function readers<R extends AnyResource>(resources: readonly R[], writers: readonly AnyIdentity[]) {
  const writerOf = ({ name }: AnyIdentity) => writers.find((writer) => writer.name === name);
  const keyHeld = (identity: AnyIdentity) => (writerOf(identity) ?? ownIdentity(identity)).fields;
  const chosen = resources.filter(
    ({ identity }) => identity.fields.join() === keyHeld(identity).join(),
  );
  for (const other of resources) {
    const { identity } = other;
    if (chosen.some((one) => one.identity.name === identity.name)) continue;
    const [held, read] = [keyHeld(identity).join(", "), identity.fields.join(", ")];
    if (writerOf(identity))
      throw new TypeError(
        `${identity.name}: a global param holds ${held}, and this resource finds by ${read}. Pass a resource of the key in \`writtenBy\`.`,
      );
    warn(
      `${identity.name}: global params are read as ${read}, which is not the model's own key, ${held}. If that identity wrote them, say so in \`writtenBy\`. If not, they may name other rows: pass a resource of ${held}.`,
    );
    chosen.push(other);
  }
  return chosen;
}
