import { cookies } from "next/headers";
import { Store } from "./generated/identities";

// A stand-in for a login: anyone can set this cookie. A real app reads its own session here.
export const ROLE_COOKIE = "editor_of";

/** The store that the user edits, or null for a viewer. A newcomer edits the first store. */
export async function editedStore() {
  return Store.fromParam((await cookies()).get(ROLE_COOKIE)?.value ?? "7");
}

/** A viewer sees every store, and an editor only their own. */
export async function visibleStores() {
  return (await editedStore()) ?? {};
}

export async function isEditor() {
  return (await editedStore()) !== null;
}
