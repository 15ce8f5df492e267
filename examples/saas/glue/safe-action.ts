import { createSafeActionClient, DEFAULT_SERVER_ERROR_MESSAGE } from "next-safe-action";
import { WriteError } from "to-param/next";
import { currentUser } from "@/lib/session";

export const userAction = createSafeActionClient({
  handleServerError(error) {
    if (error instanceof WriteError) return "This has changed. Reload the page.";
    console.error(error);
    return DEFAULT_SERVER_ERROR_MESSAGE;
  },
}).use(async ({ next }) => next({ ctx: { user: await currentUser() } }));
