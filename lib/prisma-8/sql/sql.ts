import {
  ColumnRef,
  ParamRef,
  RawExpr,
  SelectAst,
  TableSource,
  type AnyExpression,
} from "@prisma/orm-postgres/relational-core/ast";
import { columnOf } from "../../model/schema.ts";
import type { Table } from "../../store/table/table.ts";
import { placeOf, storedNameOf } from "../contract/tables.ts";

// Pieces of SQL, as nodes of Prisma's own tree. Prisma quotes their names and binds their values.

export type Sql = AnyExpression;

/** A table, under the name that a statement has for it. */
export interface Aliased {
  readonly table: Table;
  readonly alias: string;
}

/** Prisma reads a fragment's type only if it is selected, and there we state another. */
const ANY_TYPE = { codecId: "pg/bool@1", nullable: true };

/** Text of our own. A value never goes through here. */
export const keyword = (text: string): Sql => new RawExpr({ parts: [text], returns: ANY_TYPE });

export function sql(texts: TemplateStringsArray, ...pieces: readonly (Sql | SelectAst)[]): Sql {
  const parts = texts.flatMap((text, at) => [text, ...pieces.slice(at, at + 1)]);
  return new RawExpr({ parts, returns: ANY_TYPE });
}

export function joinedBy(separator: string, pieces: readonly Sql[]): Sql {
  const parts = pieces.flatMap((piece, at) => (at ? [separator, piece] : [piece]));
  return new RawExpr({ parts, returns: ANY_TYPE });
}

export const withCommas = (pieces: readonly Sql[]) => joinedBy(", ", pieces);

export const sqlAnd = (pieces: readonly Sql[]) =>
  pieces.length ? sql`(${joinedBy(" AND ", pieces)})` : sql`TRUE`;

export const sqlOr = (pieces: readonly Sql[]) =>
  pieces.length ? sql`(${joinedBy(" OR ", pieces)})` : sql`FALSE`;

export function columnIn({ table, alias }: Aliased, field: string): Sql {
  return ColumnRef.of(alias, columnOf(table, field).dbName ?? field);
}

/** A parameter with no type of its own. The database reads it as the type that its place calls for. */
export function textParameter(text: string): Sql {
  return ParamRef.of(text, { codec: { codecId: "pg/text@1" } });
}

export function selectFrom({ table, alias }: Aliased): SelectAst {
  const { table: name, namespaceId } = placeOf(table).inContract.storage;
  return SelectAst.from(TableSource.named(name, alias === name ? undefined : alias, namespaceId));
}

/** A table under its own name. */
export const sourceOf = (table: Table): Aliased => ({ table, alias: storedNameOf(table) });

/** How a count, or a sum of integers, is read. */
export const AS_WHOLE_NUMBER = { codecId: "pg/int8number@1" };
