import type { Fields } from "../../core/fields.ts";
import type { KeySearch } from "../../store/match-keys.ts";
import type { Column } from "../../store/table/column.ts";
import type { Table } from "../../store/table/table.ts";
import { asStored } from "../private/result-proxy.ts";
import type { Limits } from "../table/limits.ts";
import { statementsFor, type Statement } from "../table/statements.ts";
import { nothingFound, unlessUnfitKey } from "../table/unfit-text.ts";

/** A search by Prisma's filters. One key that its column can't hold fails the whole statement. */
export function searchBy(
  table: Table,
  columns: readonly Column[],
  limits: Limits,
  fetch: (filter: Fields) => Promise<Fields[]>,
): KeySearch<Statement> {
  return {
    name: table.name,
    columns,
    asStored,
    split: (keys) => statementsFor(columns, keys, limits),
    fetch: ({ keys, filter }) =>
      unlessUnfitKey<Fields[] | null>(table, keys, fetch(filter), nothingFound),
  };
}
