import { asFields, own, type Fields } from "../../core/fields.ts";
import type { ColumnTest, Equality } from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import type { Answer } from "../../store/writes.ts";
import { meets } from "../filters/would-match.ts";

/** Prisma can't query a row that does not exist yet, so a test is answered here where that is safe. */
export function answerOfRow(table: Table, test: Equality | ColumnTest, proposed: Fields): Answer {
  const [[field, condition] = ["", undefined]] =
    test.kind === "equal"
      ? [[test.column, test.value] as const]
      : Object.entries(asFields(test.given));
  const verdict = meets(table, field, condition, own(proposed, field));
  return verdict === undefined ? undefined : verdict === !test.isNegated;
}
