import type { Fields } from "../../../core/fields.ts";
import type { FinderParent } from "../../../finder/finder-types.ts";
import { nameOf } from "../../../finder/memory.ts";
import { neededOf, type Needs } from "../../../routes/needs.ts";
import type { Address } from "../../../routes/params.ts";
import { onlyRow } from "../../reads/find.ts";
import type { Table } from "../../table/table.ts";
import { anyColumn } from "../../table/where.ts";
import type { Access } from "../access.ts";
import { allOf, EVERY_ROW, whereOf } from "../filter-tree.ts";
import { visibleAt, type Reach } from "../hidden/reach.ts";
import { underVisibleParents } from "../hidden/url-parents.ts";
import { firstRow, orNothing } from "../queries.ts";
import { coveredAt, hasFineTimeAt, keyUnder, refuseUncoveredAt, rowsAt } from "../url-filter.ts";
import { withNeeds } from "../with-needs.ts";

// A list's parent is mostly the row that its page or layout has just loaded, under the same rules.

/** A row as a URL names it. */
export interface Located {
  readonly table: Table;
  readonly parents: readonly FinderParent[];
  readonly address: Address;
}

type Finding = Promise<Fields | null>;

const lookupsOf = (access: Access) => access.once(["lookups"], () => new Map<string, Finding>());

const nameOfRow = ({ table, parents, address }: Located) =>
  nameOf(
    table.name,
    parents.map(({ through }) => through),
    address,
  );

/** Remembers a lookup for the lists of this render. */
export function noteLookup(access: Access, located: Located, finding: Finding): Finding {
  if (access.context.intent === "read") lookupsOf(access).set(nameOfRow(located), finding);
  return finding;
}

/** The row with these fields, or null if it or a parent in its URL is hidden. A render reads it at most once. */
export async function visibleRow(at: Reach, located: Located, needs: Needs): Finding {
  const { access, isVisible: mustBeVisible } = at;
  const { table, parents, address } = located;
  const name = nameOfRow(located);
  const loaded = await lookupsOf(access).get(name);
  if (loaded && neededOf(loaded, needs)) return loaded;

  return access.once([name, needs, mustBeVisible], async () => {
    const opened = access.modelOf(table.name);
    const select = { [needs.fields[0] ?? anyColumn(table).field]: true };
    const { args } = withNeeds(opened.model, table, { select }, needs);
    const fields = Object.keys(address.key);
    const visible = allOf(
      mustBeVisible ? await visibleAt(at, "a parent in a URL") : EVERY_ROW,
      await underVisibleParents(at, { parents, needs }),
    );
    if (visible) refuseUncoveredAt(table, parents, address, visible);
    const tree = allOf(rowsAt(table, parents, address), coveredAt(table, fields, parents), visible);
    const fineKey = hasFineTimeAt(table, parents, address) && keyUnder(table, fields, parents);
    return fineKey
      ? orNothing(
          onlyRow(opened.model, fineKey, { ...args, where: whereOf(opened.model, table, tree) }),
        )
      : firstRow(opened, tree, args);
  });
}
