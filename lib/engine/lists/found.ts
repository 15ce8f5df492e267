import type { Fields } from "../../core/fields.ts";
import type { FinderParent } from "../../finder/finder-types.ts";
import { nameOf } from "../../finder/memory.ts";
import { neededOf, type Needs } from "../../routes/needs.ts";
import type { Address } from "../../routes/params.ts";
import { allOf } from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import { visibleAt, type Reach } from "../hidden/reach.ts";
import { underVisibleParents } from "../hidden/url-parents.ts";
import { coveredAt, hasFineTimeAt, keyUnder, rowsAt } from "../rows/address.ts";
import { refuseUncoveredAt } from "../rows/partial-keys.ts";
import { firstRow } from "../rows/queries.ts";
import { onlyNeeds } from "../rows/with-needs.ts";
import type { Visit } from "../visit.ts";

// A list's parent is mostly the row that its page or layout has just loaded, under the same rules.

/** A row as a URL names it. */
export interface NamedRow {
  readonly table: Table;
  readonly parents: readonly FinderParent[];
  readonly address: Address;
}

type PendingRow = Promise<Fields | null>;

const lookupsOf = (visit: Visit) => visit.once(["lookups"], () => new Map<string, PendingRow>());

const nameOfRow = ({ table, parents, address }: NamedRow) =>
  nameOf(
    table.name,
    parents.map(({ through }) => through),
    address,
  );

/** Remembers a lookup for the lists of this render. */
export function noteLookup(visit: Visit, named: NamedRow, finding: PendingRow): PendingRow {
  if (visit.context.intent === "read") lookupsOf(visit).set(nameOfRow(named), finding);
  return finding;
}

/** The row with these fields, or null if it or a parent in its URL is hidden. A render reads it at most once. */
export async function visibleRow(
  visit: Visit,
  at: Reach,
  named: NamedRow,
  needs: Needs,
): PendingRow {
  const { isVisible: mustBeVisible } = at;
  const { table, parents, address } = named;
  const name = nameOfRow(named);
  const loaded = await lookupsOf(visit).get(name);
  if (loaded && neededOf(loaded, needs)) return loaded;

  return visit.once([name, needs, mustBeVisible], async () => {
    const fields = Object.keys(address.key);
    const visible = allOf(
      !mustBeVisible || (await visibleAt(visit, at, "a parent in a URL")),
      await underVisibleParents(visit, at, { parents, needs }),
    );
    if (visible) refuseUncoveredAt(table, parents, address, visible);
    return firstRow(visit.store, {
      table,
      where: allOf(rowsAt(table, parents, address), coveredAt(table, fields, parents), visible),
      selection: onlyNeeds(table, needs),
      soleBy: hasFineTimeAt(table, parents, address) ? keyUnder(table, fields, parents) : undefined,
    });
  });
}
