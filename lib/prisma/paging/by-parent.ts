import type { Fields } from "../../core/fields.ts";
import { tableOfRelation } from "../../store/conditions.ts";
import type { ParentTerms, SortedQuery } from "../../store/reads.ts";
import type { KeyCall } from "../table/call.ts";
import { narrowed } from "../table/where.ts";
import { rangesAfter } from "./keyset.ts";
import { orderByOf } from "./order-by.ts";

/** One term has one range beyond a value, so this takes one statement. */
export async function rowsByParent(
  { model, args }: Pick<KeyCall, "model" | "args">,
  { table, terms }: SortedQuery,
  { relation, terms: ofParent, after }: ParentTerms,
  take: number,
): Promise<Fields[]> {
  const parent = tableOfRelation(table, { name: relation });
  const beyond: Fields[] = [];
  if (after !== undefined) {
    for await (const { filter } of rangesAfter(model, parent, ofParent.slice(0, 1), [after]))
      beyond.push({ [relation]: { is: filter } });
    if (!beyond.length) return [];
  }
  const orderBy = [
    ...orderByOf(parent, ofParent).map((one) => ({ [relation]: one })),
    ...orderByOf(table, terms),
  ];
  return model.findMany({
    ...args,
    where: beyond.length ? narrowed(model, args.where, ...beyond) : args.where,
    orderBy,
    take,
  });
}
