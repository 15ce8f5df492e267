import { own } from "../../core/fields.ts";
import type { FinderParent } from "../../finder/finder-types.ts";
import type { Address } from "../../routes/params.ts";
import { columnsOfTest, isOfRelation, takenApart, testsIn } from "../../store/conditions.ts";
import type { Filter } from "../../store/filter.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { askedOfRelated } from "../relations.ts";
import { keyUnder } from "./address.ts";

/** Where an index's SQL can't be said as a filter, the app's own `where` must stand in for it. */
export function refuseUncovered({ table, selector, isPartial }: UniqueKey, where: Filter): void {
  const { filter, reads = [] } = own(table.conditions ?? {}, selector) ?? {};
  if (!isPartial || filter) return;
  const tests = testsIn(takenApart(where)).filter((test) => !isOfRelation(test));
  const tested = tests.flatMap((test) => columnsOfTest(table, test));
  if (reads.length > 0 && reads.every((field) => tested.includes(field))) return;
  const repeat = reads.length
    ? `repeat its condition on ${reads.join(" and ")} in \`where\`, `
    : "";
  throw new TypeError(
    `${table.name}: the key "${selector}" has a partial index whose condition can't be turned into a Prisma filter, so a row outside it could be taken for the key's. Write the index's \`where\` as an object, ${repeat}or use another key.`,
  );
}

/** The same at every level of an address. */
export function refuseUncoveredAt(
  table: Table,
  parents: readonly FinderParent[],
  { key, parents: [parentKey, ...above] }: Address,
  allowed: Filter,
): void {
  const [parent, ...higher] = parents;
  const fields = Object.keys(key);
  const uniqueKey = table.partialKeys && fields.length > 0 && keyUnder(table, fields, parents);
  if (uniqueKey) refuseUncovered(uniqueKey, allowed);
  if (!parent || !parentKey) return;
  refuseUncoveredAt(
    table.related(parent.identity.name),
    higher,
    { key: parentKey, parents: above },
    parent.through.reduce(askedOfRelated, allowed),
  );
}
