import {
  AndExpr,
  BinaryExpr,
  ColumnRef,
  ExistsExpr,
  JoinAst,
  LiteralExpr,
  ProjectionItem,
  TableSource,
} from "@prisma/orm-postgres/relational-core/ast";
import { present } from "../../core/errors.ts";
import { columnOf } from "../../model/schema.ts";
import { tableOfRelation, takenApart } from "../../store/conditions.ts";
import {
  allOf,
  partsOfAll,
  type Condition,
  type Equality,
  type Filter,
  type Test,
} from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import { aliasOfRows, type Collection } from "../client.ts";
import { placeOf, storedColumnOf, storedNameOf } from "../contract/tables.ts";
import { hasValue } from "./keys.ts";
import { leafSql } from "./leaves.ts";
import { columnIn, selectFrom, sql, sqlAnd, sqlOr, type Aliased, type Sql } from "./sql.ts";
import { parameterFor } from "./values.ts";

// From the engine's filter to SQL.

/** The rows of a source that a filter finds. It is safe beside any other condition. */
export function filterSql(source: Aliased, filter: Filter): Sql {
  return conditionSql(source, takenApart(filter));
}

function conditionSql(source: Aliased, condition: Condition): Sql {
  if (typeof condition === "boolean") return condition ? sql`TRUE` : sql`FALSE`;
  switch (condition.kind) {
    case "all":
      return sqlAnd(sharingRelations(condition).map((part) => filterSql(source, part)));
    case "any":
      return sqlOr(condition.parts.map((part) => conditionSql(source, part)));
    case "equal": {
      const equal = equalitySql(source, condition);
      return condition.isNegated ? sql`NOT (${equal})` : sql`(${equal})`;
    }
    case "column":
      return leafSql(source, condition);
    case "related":
      return ExistsExpr.exists(relatedRows(source, condition.name, condition.filter));
    case "unrelated":
      return ExistsExpr.notExists(relatedRows(source, condition.name, true));
    default: {
      // An app's `every` has been read as `none` of the rows that fail it.
      const isNone = (condition.quantifier === "none") !== condition.isNegated;
      return new ExistsExpr(relatedRows(source, condition.name, condition.filter), isNone);
    }
  }
}

/** A URL and a rule often test the same parents, which are then joined once. */
function sharingRelations(condition: Condition): Filter[] {
  const related = new Map<string, Filter>();
  const others = partsOfAll(condition).filter((part) => {
    if (typeof part === "boolean" || part.kind !== "related") return true;
    related.set(part.name, allOf(related.get(part.name) ?? true, part.filter));
    return false;
  });
  return [
    ...others,
    ...[...related].map(([name, filter]): Test => ({ kind: "related", name, filter })),
  ];
}

function equalitySql(source: Aliased, { column: field, value, isAsRead }: Equality): Sql {
  const { table } = source;
  const { kind, list, fine } = columnOf(table, field);
  const stored = columnIn(source, field);
  if (value === null) return sql`${stored} IS NULL`;
  const isOpaque = kind === "json" || list;
  if (!isOpaque && (!isAsRead || fine)) return hasValue(source, table.column(field), value);
  const same = parameterFor(table, field, value);
  // The type `json` has no equality.
  return storedColumnOf(table, field).dataType === "pg/json"
    ? sql`to_jsonb(${stored}) = to_jsonb(${same})`
    : sql`${stored} = ${same}`;
}

const JOIN_TABLE = "~join";

/** Those of a row's related rows that meet a filter, with one of their fields if it is named. */
function relatedRows(source: Aliased, name: string, filter: Filter, field?: string) {
  const { on, through } = present(placeOf(source.table).inContract.relations[name]);
  const table = tableOfRelation(source.table, { name });
  // A filter names only its own row, so only the nearest alias must stay in sight.
  const related = {
    table,
    alias: storedNameOf(table) === source.alias ? "~other" : storedNameOf(table),
  };
  const local = on.localFields.map((field) => columnIn(source, field));
  const named = (alias: string, columns: readonly string[]) =>
    columns.map((column) => ColumnRef.of(alias, column));
  const pairs = (left: readonly Sql[], right: readonly Sql[]) =>
    left.map((one, at) => BinaryExpr.eq(one, present(right[at])));

  const far = through
    ? named(JOIN_TABLE, through.parentColumns)
    : on.targetFields.map((field) => columnIn(related, field));
  const rows = selectFrom(related)
    .withProjection([
      ProjectionItem.of("found", field ? columnIn(related, field) : LiteralExpr.of(1)),
    ])
    .withWhere(sqlAnd([...pairs(far, local), filterSql(related, filter)]));
  if (!through) return rows;
  const joining = pairs(
    named(JOIN_TABLE, through.childColumns),
    named(related.alias, through.targetColumns),
  );
  const joinTable = TableSource.named(through.table, JOIN_TABLE, through.namespaceId);
  return rows.withJoins([JoinAst.inner(joinTable, sqlAnd(joining))]);
}

/** A field of a to-one relation's row. */
export function valueOfRelated(source: Aliased, name: string, field: string): Sql {
  return sql`(${relatedRows(source, name, true, field)})`;
}

/** The same query, narrowed. `more` adds a condition of our own. */
export function narrowedTo(
  rows: Collection,
  table: Table,
  filter: Filter,
  more?: (source: Aliased) => Sql,
): Collection {
  if (filter === true && !more) return rows;
  const source = { table, alias: aliasOfRows(rows) };
  const conditions = more ? [more(source), filterSql(source, filter)] : [filterSql(source, filter)];
  // Prisma takes a node of its own kind as it is, where it would build a row for a function.
  return rows.where(AndExpr.of(conditions));
}
