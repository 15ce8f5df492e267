import { cookies } from "next/headers";

// A stand-in for a login: anyone can set this cookie. A real app reads its own session here.
export const USER_COOKIE = "user";

export async function currentUser() {
  return { id: (await cookies()).get(USER_COOKIE)?.value ?? "owner" };
}
