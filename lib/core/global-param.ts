import type { AnyIdentity } from "./identity-types.ts";

/** `product--7_MUG-01`, or with a key's name `user--handle--ann`. Neither a DOM name nor a param holds `--`. */
export function globalParamOf(domName: string, param: string, keyName?: string): string {
  return keyName === undefined ? `${domName}--${param}` : `${domName}--${keyName}--${param}`;
}

/** Finds whose global param this is, and which key it says that it holds. */
export function splitGlobalParam<Owner>(
  owners: ReadonlyMap<string, Owner>,
  globalParam: unknown,
): { owner: Owner; param: string; keyName: string | undefined } | null {
  if (typeof globalParam !== "string") return null;
  for (const [domName, owner] of owners) {
    const start = globalParamOf(domName, "");
    if (!globalParam.startsWith(start)) continue;
    const rest = globalParam.slice(start.length);
    const at = rest.lastIndexOf("--");
    return at < 0
      ? { owner, param: rest, keyName: undefined }
      : { owner, param: rest.slice(at + 2), keyName: rest.slice(0, at) };
  }
  return null;
}

/** What a global param calls this key. */
export function keyNameOf({ fields }: AnyIdentity): string {
  return fields.join("-");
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
