import { asFields, pickFields, type Fields } from "../../core/fields.ts";
import { isInHandler } from "../../finder/running.ts";
import type { Filter } from "../../store/filter.ts";
import type { Selection } from "../../store/selection.ts";
import { namingFieldsOf } from "../../store/table/unique-keys.ts";
import { underRules } from "../hidden/included.ts";
import { startAt } from "../hidden/reach.ts";
import { nullHidden } from "../hidden/required.ts";
import { underVisibleParents } from "../hidden/url-parents.ts";
import type { Visit } from "../visit.ts";
import { hiding } from "./hidden-keys.ts";
import { withRelatedOrigins } from "./related-origins.ts";
import { withNeeds } from "./with-needs.ts";

/** How some rows are read, and what becomes of them before the caller gets them. */
export interface RowShape {
  readonly selection: Selection;
  /** The rows whose parents this selection may show. */
  readonly parents: Filter;
  /** The same selection with hidden rows in it, for `authorize`. Absent if it hides none. */
  readonly unfiltered: ReturnType<typeof hiding> | undefined;
  /** The rows that were read with the selection, as the caller gets them. */
  shown(this: void, read: readonly Fields[]): Promise<Fields[]>;
}

/** What the finder itself selects and includes, for one row. */
export function askedOfOne({ store, table, layer, options }: Visit): Selection {
  return store.selectionOf(table, statedOf(options, layer.selectionOptions));
}

/** The same for many rows: without the finder's `include`, and with a caller's `select` in place of the finder's. */
export function askedOfMany(
  { store, table, layer, options }: Visit,
  caller: Fields = {},
): Selection {
  const { select = options.select, include } = caller;
  const given = { ...options, select, include, ...(Boolean(select) && { omit: undefined }) };
  return store.selectionOf(table, statedOf(given, layer.selectionOptions));
}

function statedOf(options: Fields, names: readonly string[]): Fields {
  return pickFields(
    options,
    names.filter((name) => options[name] !== undefined),
  );
}

/** `toRead` is what the rows' paths need, less any parent that the caller has already. */
export async function rowShapeOf(
  visit: Visit,
  asked = askedOfOne(visit),
  toRead = visit.target.needs,
): Promise<RowShape> {
  const { table, target, context } = visit;
  const isWrite = context.intent === "write";
  const keyFields = isWrite || context.needsKeys ? namingFieldsOf(table) : [];
  const reading = (some: Selection) => hiding(withNeeds(table, some, toRead).selection, keyFields);
  const ruled = await underRules(visit, asked);
  const { selection, hide } = reading(ruled.selection);

  return {
    selection,
    parents: await underVisibleParents(visit, startAt(table), target, asked),
    unfiltered: ruled.mayHide && isWrite ? reading(asked) : undefined,
    async shown(read) {
      for (const relation of ruled.required) await nullHidden(visit.store, read, relation);
      const rows = read.map((row) => withRelatedOrigins(table, hide(row)));
      if (!isInHandler()) return rows;
      const { asAsked } = withNeeds(table, asked, target.needs);
      for (const row of rows) keepOutOfJson(row, asAsked(row));
      return rows;
    },
  };
}

/** What a row has only for its path stays readable, and is left out when the row is sent or spread. */
function keepOutOfJson(row: Fields, selected: Fields): void {
  for (const [name, value] of Object.entries(row)) {
    if (!Object.hasOwn(selected, name))
      Object.defineProperty(row, name, { value, enumerable: false, configurable: true });
    else if (value !== selected[name]) keepOutOfJson(asFields(value), asFields(selected[name]));
  }
}
