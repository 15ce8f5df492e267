import { evenChunks } from "../../core/chunks.ts";
import { mapValues, type Fields } from "../../core/fields.ts";
import { requiredFieldsOf } from "../../store/table/table.ts";
import type { Insert, Written } from "../../store/writes.ts";
import { forCodec, MalformedData } from "../sql/values.ts";
import { onRows, type Connection } from "./connection.ts";
import { selected } from "./selected.ts";
import { undoable } from "./transact.ts";

/** One statement, unless the rows have more values than one can bind. */
export async function insertRows(connection: Connection, insert: Insert): Promise<Written> {
  const { table, returning, skipsTaken } = insert;
  const required = requiredFieldsOf(table);
  // Prisma 8 has no value for a list that is left out, and Prisma 7 reads it as empty.
  const emptyLists = Object.entries(table.columns).flatMap(([field, column]) =>
    column.list && !column.default && !column.nullable ? [[field, []]] : [],
  );
  const data = insert.rows.map((row) => {
    const missing = required.find((field) => row[field] === undefined);
    if (missing) throw new MalformedData(table, missing, "is missing");
    return mapValues({ ...Object.fromEntries(emptyLists), ...row }, (value, field) =>
      forCodec(table, field, value),
    );
  });
  const chunks = evenChunks(
    data,
    Math.floor(table.database.maxParameters / Object.keys(table.columns).length),
  );

  async function send(through: Connection): Promise<Written> {
    let [count, rows]: [number, Fields[]] = [0, []];
    for (const some of chunks) {
      await onRows(through, table, async (all) => {
        // PostgreSQL returns the rows of an INSERT in the order of its VALUES.
        if (returning)
          rows = rows.concat(await selected(all, table, returning.selection).createAll(some));
        else
          count += await all.createAndCount(some, skipsTaken ? { onConflict: "skip" } : undefined);
      });
    }
    return returning ? { count: rows.length, rows } : { count };
  }
  return chunks.length > 1 && connection.transaction !== "own"
    ? undoable(connection, send)
    : send(connection);
}
