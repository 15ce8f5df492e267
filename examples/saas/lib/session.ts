import { cookies } from "next/headers";
import { db } from "./db";

// A stand-in for a login: anyone can set this cookie. A real app reads its own session here.
export const USER_COOKIE = "user";

export async function userId() {
  return (await cookies()).get(USER_COOKIE)?.value ?? "owner";
}

export async function currentUser() {
  return { id: await userId() };
}

export async function isOwner(orgId: string) {
  const membership = await db.membership.findByKey({ orgId, userId: await userId() });
  return membership?.role === "OWNER";
}
