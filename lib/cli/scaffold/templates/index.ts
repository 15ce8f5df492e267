import type { Plan } from "../plan.ts";
import { actions } from "./actions.ts";
import { fields } from "./fields.ts";
import { FORM } from "./form.ts";
import { listPage } from "./list-page.ts";
import { access, extendedClient, resource, routes } from "./modules.ts";
import { detailPage, editPage, LOADING, newPage } from "./record-pages.ts";

/** Each file's text, by its name in the scaffold's folder. */
export function renderFiles(plan: Plan): Record<string, string> {
  const { hasCreate, hasEdit } = plan;
  const record = `[${plan.names.segment}]`;
  const page = (file: string, render: typeof newPage) => ({ [file]: render(plan, file) });
  return {
    // Next takes a file named route.ts for a route handler.
    "routes.ts": routes(plan),
    ...(!plan.client.hasByKey && { "db.ts": extendedClient(plan) }),
    "access.ts": access(plan),
    "resource.ts": resource(plan),
    ...((hasCreate || hasEdit) && { "fields.ts": fields(plan) }),
    "actions.ts": actions(plan),
    "form.tsx": FORM,
    "page.tsx": listPage(plan),
    ...(hasCreate && page("new/page.tsx", newPage)),
    ...page(`${record}/page.tsx`, detailPage),
    ...(hasEdit && page(`${record}/edit/page.tsx`, editPage)),
    ...(plan.needsLoadingPage && { "loading.tsx": LOADING }),
  };
}
