import { asFields, pickFields, type Fields } from "../../core/fields.ts";
import type { FinderContext, FinderTarget, Intent } from "../../resource/finder-types.ts";
import type { Needs } from "../../routes/needs.ts";
import type { Args } from "../client/delegate.ts";
import { accessFor, allowedRows, type CommonOptions } from "./access.ts";
import { allOf, matching } from "./filter-tree.ts";
import { hiding, namingFieldsOf } from "./hidden-keys.ts";
import { withRelatedRules } from "./included.ts";
import { withRelatedOrigins } from "./related-origins.ts";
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
  tx?: unknown,
) {
  const { unfiltered = [], include } = options;
  const columns: Args = pickFields(
    options,
    ["select", "omit", "relationLoadStrategy"].filter((name) => options[name] !== undefined),
  );
  const access = await accessFor(setup, context, { ...target, tx });
  const { model, table } = access.modelOf(target.identity.name);
  const declared = { ...columns, ...(Boolean(include) && { include }) };
  const scope = equalToValues(table, access.context.scope ?? {}, true);
  const needsKeys = access.context.intent === "write" || access.context.needsKeys;

  const widened = (args: Args, needs = target.needs) => withNeeds(model, table, args, needs);
  const filtered = (args: Args, intent = access.context.intent, needs?: Needs) =>
    withRelatedRules(access, { model, table }, widened(args, needs).args, unfiltered, intent);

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
    selectionOfOne: (intent?: Intent) => filtered(declared, intent),
    /** Without the finder's `include`. The caller's `select` takes the place of the finder's. */
    selectionOfMany({ select = columns.select, include }: Args = {}, needs?: Needs) {
      const { omit: _, ...whole } = columns;
      const args = select
        ? { ...whole, select: { ...select, ...asFields(include) } }
        : { ...columns, ...(Boolean(include) && { include }) };
      return filtered(args, undefined, needs);
    },
    /** For a write, that selection with the row's keys, which `hide` takes out again. */
    withKeys(args: Args) {
      const hidden = needsKeys ? namingFieldsOf(table) : [];
      const { args: read, hide } = hiding(model, args, hidden);
      return { args: read, hide: (row: Fields) => withRelatedOrigins(table, hide(row)) };
    },
    asSelected: (row: Fields) => widened(declared).asSelected(row),
  };
}
