import { present } from "../../core/errors.ts";
import { asFields, own } from "../../core/fields.ts";
import { tableOfRelation } from "../../store/conditions.ts";
import type { Included, Selection } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import type { Collection } from "../client.ts";
import { narrowedTo } from "../sql/filter.ts";
import type { NotedCalls } from "../syntax/read-selection.ts";

/** The same query, which reads what a selection says. */
export function selected(rows: Collection, table: Table, selection: Selection): Collection {
  const { only, relations, counts } = selection;
  return Object.keys({ ...relations, ...counts }).reduce(
    (including, name) => {
      const parts = [own(relations, name), own(counts, name)].filter((one) => one !== undefined);
      const related = tableOfRelation(table, { name });
      return including.include(name, (all) => refinedByAll(all, related, parts));
    },
    only ? rows.select(...only) : rows,
  );
}

function refinedByAll(rows: Collection, table: Table, parts: readonly Included[]): unknown {
  const refined = parts.map((included) => {
    const { calls = [], branch }: Partial<NotedCalls> = asFields(included.given);
    const start = selected(narrowedTo(rows, table, included.where ?? true), table, included);
    const call = (on: unknown, [method, args]: NotedCalls["calls"][number]): unknown =>
      Object(on)[method](...args);
    return [branch, calls.reduce(call, start)] as const;
  });
  const [branch, only] = present(refined[0]);
  return branch === undefined ? only : rows.combine(Object.fromEntries(refined));
}
