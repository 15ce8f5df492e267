import type { AnyIdentity } from "./identity-types.ts";

/** `product--7_MUG-01`. Neither a DOM name nor a param holds `--`. */
export function globalParamOf(domName: string, param: string): string {
  return `${domName}--${param}`;
}

/** Finds whose global param this is. */
export function splitGlobalParam<Owner>(
  owners: ReadonlyMap<string, Owner>,
  globalParam: unknown,
): { owner: Owner; param: string } | null {
  if (typeof globalParam !== "string") return null;
  for (const [domName, owner] of owners) {
    const start = globalParamOf(domName, "");
    if (globalParam.startsWith(start)) return { owner, param: globalParam.slice(start.length) };
  }
  return null;
}

/** Indexes by DOM name. Of two for the same records the first wins; of two others, neither can. */
export function byDomName<Owner>(
  owners: readonly Owner[],
  identityOf: (owner: Owner) => AnyIdentity,
): Map<string, Owner> {
  const index = new Map<string, Owner>();
  for (const owner of owners) {
    const { name, options } = identityOf(owner);
    const first = index.get(options.domName) ?? owner;
    if (identityOf(first).name !== name) {
      throw new TypeError(
        `${identityOf(first).name} and ${name} share the DOM name "${options.domName}". Give one its own \`domName\`.`,
      );
    }
    index.set(options.domName, first);
  }
  return index;
}
