import { identity } from "to-param";
import type { Fields, ListRequest, Page } from "to-param/next";
import { keysOf, partsOf } from "../contract.ts";
import { isStorable, member, type Query } from "./query.ts";

export type Order = Readonly<Record<string, "asc" | "desc" | undefined>>;

/** A page of a query's rows. A cursor is a param of the sorted columns and the primary key, which breaks ties. */
export async function pageOf(
  model: string,
  query: Query,
  order: Order,
  { cursor, options }: ListRequest,
): Promise<Page<Fields>> {
  const fields = [...new Set([...Object.keys(order), ...(keysOf(model)[0]?.fields ?? [])])];
  const position = identity(model, partsOf(model, fields), { delimiter: "_" });
  const read = position.fromParam(cursor.before ?? cursor.after);
  const from = read && isStorable(read) ? read : null;
  const isBackwards = Boolean(from && cursor.before);
  const take = Number(options.take ?? 50);

  const sorted = query.orderBy(
    fields.map(
      (field) => (row) =>
        member(row, field)[(order[field] === "desc") === isBackwards ? "asc" : "desc"](),
    ),
  );
  const rows = await (from ? sorted.cursor(from) : sorted).limit(take + 1).all();
  const hasMore = rows.splice(take).length > 0;
  if (isBackwards) rows.reverse();
  const cursorOf = (row: Fields | undefined, leadsOn: unknown) =>
    row && leadsOn ? position.toParam(row) : null;
  return {
    rows,
    next: cursorOf(rows.at(-1), isBackwards || hasMore),
    previous: cursorOf(rows[0], isBackwards ? hasMore : from),
  };
}
