import {
  ColumnRef,
  IdentifierRef,
  ProjectionItem,
  SelectAst,
} from "@prisma/orm-postgres/relational-core/ast";
import { evenChunks } from "../../core/chunks.ts";
import { own, type Fields } from "../../core/fields.ts";
import { columnOf } from "../../model/schema.ts";
import { columnsOfTest } from "../../store/conditions.ts";
import type { ColumnTest, Equality } from "../../store/filter.ts";
import { toDatabase } from "../../store/table/column.ts";
import { isOperator } from "../../store/table/operators.ts";
import type { Table } from "../../store/table/table.ts";
import type { Answer } from "../../store/writes.ts";
import { storedColumnOf } from "../contract/tables.ts";
import { filterSql } from "../sql/filter.ts";
import { columnIn, keyword, withCommas, selectFrom, sourceOf, sql } from "../sql/sql.ts";
import { forCodec, parameterFor } from "../sql/values.ts";
import { runSelect, type Connection } from "./connection.ts";

/** Has the database answer a test for rows that it does not hold yet, with its own types and collations. */
export async function judgeProposed(
  connection: Connection,
  table: Table,
  test: Equality | ColumnTest,
  proposed: readonly Fields[],
): Promise<Answer[]> {
  const fields = columnsOfTest(table, test);
  const answers: Answer[] = proposed.map(() => undefined);
  const known = proposed.flatMap((row, at) =>
    fields.every((field) => isStoredAsGiven(table, field, own(row, field))) ? { row, at } : [],
  );
  const perStatement = table.database.maxParameters / 2 / (fields.length + 1);
  for (const some of evenChunks(known, Math.floor(perStatement))) {
    const [{ meeting } = {}] = await runSelect(connection, meetingTest(table, test, fields, some));
    for (const { at } of some) answers[at] = false;
    for (const at of String(meeting).match(/\d+/g) ?? []) answers[Number(at)] = true;
  }
  return answers;
}

/** False for a default, an operator, or a value that its column would round or refuse. */
function isStoredAsGiven(table: Table, field: string, value: unknown): boolean {
  if (value === undefined || isOperator(table, field, value)) return false;
  const { kind, list } = columnOf(table, field);
  if (value === null || kind === "json") return true;
  const items = list ? value : [value];
  return (
    Array.isArray(items) &&
    items.every((item) => toDatabase(table.column(field), item) !== undefined)
  );
}

function meetingTest(
  table: Table,
  test: Equality | ColumnTest,
  fields: readonly string[],
  rows: readonly { row: Fields; at: number }[],
): SelectAst {
  const source = sourceOf(table);
  // A first row of nulls gives each column the type and the collation of the table's own.
  const typed = fields.map((field) => {
    const none = selectFrom(source).withProjection([
      ProjectionItem.of("none", columnIn(source, field)),
    ]);
    return sql`(${none.withLimit(0)})`;
  });
  const values = rows.map(({ row, at }) => {
    const cells = fields.map((field) =>
      parameterFor(table, field, forCodec(table, field, row[field])),
    );
    return sql`(${withCommas([keyword(`${at}`), ...cells])})`;
  });
  const all = withCommas([sql`(${withCommas([sql`NULL::int`, ...typed])})`, ...values]);
  const names = ["~at", ...fields.map((field) => storedColumnOf(table, field).name)];
  const asTable = sql`${IdentifierRef.of(source.alias)}(${withCommas(names.map((name) => IdentifierRef.of(name)))})`;
  const found = sql`SELECT ${ColumnRef.of(source.alias, "~at")} FROM (VALUES ${all}) AS ${asTable} WHERE ${filterSql(source, test)}`;
  const meeting = ProjectionItem.of("meeting", sql`ARRAY(${found})::text`, {
    codecId: "pg/text@1",
  });
  return SelectAst.noFrom().withProjection([meeting]);
}
