import { createSafeActionClient } from "next-safe-action";
import { currentUser } from "@/lib/session";

export const userAction = createSafeActionClient().use(async ({ next }) =>
  next({ ctx: { user: await currentUser() } }),
);
