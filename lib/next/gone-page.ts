import { headers } from "#next/headers";
import { redirect } from "#next/navigation";

// Without JavaScript, Next renders a form's page after its action, and that is blank if the page's
// record is gone. The action must still run, so the proxy tells it, and it has the browser ask again.

/** Holds the URL of such a page. */
export const GONE_PAGE = "x-to-param-gone";

export async function leaveGonePage(): Promise<void> {
  // A test or a script has no request.
  const sent = await (async () => headers())().catch(() => undefined);
  const url = sent?.get(GONE_PAGE);
  if (url) redirect(url as never);
}
