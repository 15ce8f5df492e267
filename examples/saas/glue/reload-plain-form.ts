import { headers } from "next/headers";
import { redirect } from "next/navigation";

/**
 * Without JavaScript, Next answers a form whose page is gone with a blank page. So the browser is
 * sent to ask for that page again, and the proxy gives the 404 page. A mutation does this itself.
 */
export async function reloadPlainForm() {
  const sent = await headers();
  if (!sent.has("next-action")) redirect(sent.get("referer") ?? "/");
}
