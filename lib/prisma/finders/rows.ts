import { asFields, pickFields, type Fields } from "../../core/fields.ts";
import type { FinderContext, FinderTarget } from "../../finder/finder-types.ts";
import type { Args } from "../client/delegate.ts";
import { accessFor, type CommonOptions } from "./access.ts";
import { allowedRows, reachOf } from "./allowed.ts";
import { allOf, matching } from "./filter-tree.ts";
import { checkUnfiltered } from "./hidden/included.ts";
import { underVisibleParents } from "./hidden/url-parents.ts";
import { selectionFor } from "./selection.ts";
import type { Setup } from "./setup.ts";
import { equalToValues } from "./url-filter.ts";
import { withNeeds } from "./with-needs.ts";

export interface RowOptions extends CommonOptions, Omit<Args, "where"> {
  readonly select?: Fields;
  readonly omit?: Fields;
  readonly nulls?: boolean;
}

/** One resource's rows as one request may see them: which rows, and which of their fields. */
export type Rows = Awaited<ReturnType<typeof openRows>>;

export async function openRows(
  setup: Setup,
  options: RowOptions,
  target: FinderTarget,
  context?: FinderContext,
  tx?: unknown,
) {
  const { include } = options;
  const columns: Args = pickFields(
    options,
    ["select", "omit", "relationLoadStrategy"].filter((name) => options[name] !== undefined),
  );
  const access = await accessFor(setup, context, { ...target, tx });
  const { model, table } = access.modelOf(target.identity.name);
  const declared = { ...columns, ...(Boolean(include) && { include }) };
  const scope = equalToValues(table, access.context.scope ?? {}, true);
  const at = reachOf(access, table, options);
  checkUnfiltered(at);

  return {
    access,
    model,
    table,
    options,
    target,
    scope: scope && matching(scope),
    /** The rows that the rule, `scope`, the finder's `where` and the caller's all allow. */
    allowed: async (caller?: unknown) =>
      allOf(scope && matching(scope), await allowedRows(access, table, options, caller)),
    /** The rows whose parents a page of this resource may show. */
    underVisibleParents: () => underVisibleParents(at, target, declared),
    selectionOfOne: () => selectionFor(at, target, declared, target.needs),
    /** Without the finder's `include`. The caller's `select` takes the place of the finder's. */
    selectionOfMany({ select = columns.select, include }: Args = {}, toRead = target.needs) {
      const { omit: _, ...whole } = columns;
      const asked = select
        ? { ...whole, select: { ...select, ...asFields(include) } }
        : { ...columns, ...(Boolean(include) && { include }) };
      return selectionFor(at, target, asked, toRead);
    },
    asSelected: (row: Fields) => withNeeds(model, table, declared, target.needs).asSelected(row),
  };
}
