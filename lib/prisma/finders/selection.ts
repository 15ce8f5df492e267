import { asFields, type Fields } from "../../core/fields.ts";
import type { FinderTarget } from "../../finder/finder-types.ts";
import { isInHandler } from "../../finder/running.ts";
import type { Needs } from "../../routes/needs.ts";
import type { Args } from "../client/delegate.ts";
import { hiding, namingFieldsOf } from "./hidden-keys.ts";
import { underRules } from "./hidden/included.ts";
import type { Reach } from "./hidden/reach.ts";
import { nullHidden } from "./hidden/required.ts";
import { underVisibleParents } from "./hidden/url-parents.ts";
import { withRelatedOrigins } from "./related-origins.ts";
import { withNeeds } from "./with-needs.ts";

/** How some rows are read, and what becomes of them before the caller gets them. */
export type Selection = Awaited<ReturnType<typeof selectionFor>>;

/** `toRead` is what the rows' paths need, less any parent that the caller has already. */
export async function selectionFor(at: Reach, target: FinderTarget, asked: Args, toRead: Needs) {
  const { access, table } = at;
  const { model } = access.modelOf(table.name);
  const { intent } = access.context;
  const needsKeys = intent === "write" || access.context.needsKeys;
  const reading = (args: Args) =>
    hiding(
      model,
      withNeeds(model, table, args, toRead).args,
      needsKeys ? namingFieldsOf(table) : [],
    );
  const included = await underRules(at, asked, target.needs);
  const { args, hide } = reading(included.args);

  return {
    args,
    /** The rows whose parents this selection may show. */
    parents: await underVisibleParents(at, target, asked),
    /** The same selection with hidden rows in it, for `authorize`. Absent if it hides none. */
    unfiltered: included.mayHide && intent === "write" ? reading(asked) : undefined,
    /** The rows that were read with `args`, as the caller gets them. */
    async shown(this: void, read: readonly Fields[]): Promise<Fields[]> {
      for (const relation of included.required) await nullHidden(access, read, relation);
      const rows = read.map((row) => withRelatedOrigins(table, hide(row)));
      if (!isInHandler()) return rows;
      const { asSelected } = withNeeds(model, table, asked, target.needs);
      for (const row of rows) keepOutOfJson(row, asSelected(row));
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
