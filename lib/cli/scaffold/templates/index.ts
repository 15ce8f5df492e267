import type { Blueprint } from "../blueprint.ts";
import { actions } from "./actions.ts";
import { fields } from "./fields.ts";
import { FORM } from "./form.ts";
import { listPage } from "./list-page.ts";
import { access, extendedClient, resource, routes } from "./modules.ts";
import { detailPage, editPage, LOADING, newPage } from "./record-pages.ts";

/** Each file's text, by its name in the scaffold's folder. */
export function renderFiles(blueprint: Blueprint): Record<string, string> {
  const { hasCreate, hasEdit } = blueprint;
  const record = `[${blueprint.names.segment}]`;
  const page = (file: string, render: typeof newPage) => ({ [file]: render(blueprint, file) });
  return {
    // Next takes a file named route.ts for a route handler.
    "routes.ts": routes(blueprint),
    ...(!blueprint.client.hasByKey && { "db.ts": extendedClient(blueprint) }),
    "access.ts": access(blueprint),
    "resource.ts": resource(blueprint),
    ...((hasCreate || hasEdit) && { "fields.ts": fields(blueprint) }),
    "actions.ts": actions(blueprint),
    "form.tsx": FORM,
    "page.tsx": listPage(blueprint),
    ...(hasCreate && page("new/page.tsx", newPage)),
    ...page(`${record}/page.tsx`, detailPage),
    ...(hasEdit && page(`${record}/edit/page.tsx`, editPage)),
    ...(blueprint.needsLoadingPage && { "loading.tsx": LOADING }),
  };
}
