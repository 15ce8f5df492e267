import { toHex } from "./kinds/hex.ts";

/** A new ObjectId as 24 hex digits: the time in seconds, then eight random bytes. */
export function newObjectId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(12));
  new DataView(bytes.buffer).setUint32(0, Date.now() / 1000);
  return toHex(bytes);
}
