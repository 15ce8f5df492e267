import { join, relative } from "node:path";
import { isFile, withSlashes } from "../../project/files.ts";
import type { Blueprint } from "../blueprint.ts";
import { accessModule } from "./access.ts";
import { actions } from "./actions.ts";
import { fields } from "./fields.ts";
import { listPage } from "./list-page.ts";
import { extendedClient, resourceModule, routesModule } from "./modules.ts";
import { detailPage, editPage, layout, LOADING, newPage } from "./record-pages.ts";
import { SHARED_FOLDER, sharedFiles } from "./shared.ts";

/** Each file's text, by its name in the scaffold's folder. */
export function renderFiles(blueprint: Blueprint): Record<string, string> {
  const { hasCreate, hasEdit } = blueprint;
  const record = withSlashes(relative(blueprint.folder, join(blueprint.app, blueprint.recordPath)));
  const hasLayout = ["tsx", "ts", "jsx", "js"].some((end) =>
    isFile(join(blueprint.folder, record, `layout.${end}`)),
  );
  const page = (file: string, render: typeof newPage) => ({ [file]: render(blueprint, file) });
  const hasFields = hasCreate || blueprint.fields.length > 0;
  const shared = Object.entries(sharedFiles(hasFields)).flatMap(([name, text]) => {
    const path = join(blueprint.app, SHARED_FOLDER, name);
    return isFile(path) ? [] : [[relative(blueprint.folder, path), text]];
  });
  return {
    ...Object.fromEntries(shared),
    // Next takes a file named route.ts for a route handler.
    "routes.ts": routesModule(blueprint),
    ...(!blueprint.client.hasByKey && { "db.ts": extendedClient(blueprint) }),
    "access.ts": accessModule(blueprint),
    "resource.ts": resourceModule(blueprint),
    ...(hasFields && { "fields.ts": fields(blueprint) }),
    "actions.ts": actions(blueprint),
    "page.tsx": listPage(blueprint),
    ...(hasCreate && page("new/page.tsx", newPage)),
    ...(!hasLayout && page(`${record}/layout.tsx`, layout)),
    ...page(`${record}/page.tsx`, detailPage),
    ...(hasEdit && page(`${record}/edit/page.tsx`, editPage)),
    ...(blueprint.needsLoadingPage && {
      "loading.tsx": LOADING,
      [`${record}/loading.tsx`]: LOADING,
    }),
  };
}
