import { globalParamOf, keyNameOf } from "../core/global-param.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { ownIdentity, untyped } from "../core/identity.ts";

/** A record's global param. Any key but its model's own is named, so that no other key can read it. */
export function globalParamFor(identity: AnyIdentity, record: unknown): string {
  const keyName = keyNameOf(identity);
  const isOwn = keyName === keyNameOf(ownIdentity(identity));
  const param = untyped(identity).toParam(record);
  return globalParamOf(identity.options.domName, param, isOwn ? undefined : keyName);
}
