import { asFields, type Fields } from "../../core/fields.ts";
import type { FinderContext, FinderTarget } from "../../resource/finder-types.ts";
import type { Args } from "../client/delegate.ts";
import { accessFor, allowedRows, type CommonOptions } from "./access.ts";
import { allOf, matching } from "./filter-tree.ts";
import { withRelatedRules } from "./included.ts";
import type { Setup } from "./setup.ts";
import { equalToValues } from "./url-filter.ts";
import { withNeeds } from "./with-needs.ts";

export interface RowOptions extends CommonOptions, Omit<Args, "where"> {
  readonly select?: Fields;
  readonly omit?: Fields;
  readonly nulls?: boolean;
  readonly unfiltered?: readonly string[];
}

/** One resource's rows as one request may see them: which rows, and which of their fields. */
export type Rows = Awaited<ReturnType<typeof openRows>>;

export async function openRows(
  setup: Setup,
  options: RowOptions,
  target: FinderTarget,
  context?: FinderContext,
) {
  const { where: _, sorts: __, nulls: ___, unfiltered = [], include, ...columns } = options;
  const access = await accessFor(setup, context);
  const { model, table } = access.modelOf(target.identity.name);
  const declared = { ...columns, ...(Boolean(include) && { include }) };
  const scope = equalToValues(table, access.context.scope ?? {}, true);

  const widened = (args: Args) => withNeeds(model, table, args, target.needs, declared);
  const filtered = (args: Args) =>
    withRelatedRules(access, { model, table }, widened(args).args, unfiltered);

  return {
    access,
    model,
    table,
    options,
    target,
    /** The rows that the rule, `scope`, the finder's `where` and the caller's all allow. */
    allowed: async (caller?: unknown) =>
      allOf(scope && matching(scope), await allowedRows(access, table, options, caller)),
    selectionOfOne: () => filtered(declared),
    /** Without the finder's `include`, and with the caller's. */
    selectionOfMany: (listed?: unknown) =>
      filtered(
        columns.select
          ? { ...columns, select: { ...columns.select, ...asFields(listed) } }
          : { ...columns, ...(Boolean(listed) && { include: listed }) },
      ),
    asSelected: (row: Fields) => widened(declared).asSelected(row),
  };
}
