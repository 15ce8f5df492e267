import { all } from "@prisma/orm-postgres/orm-client";
import type { OrderByItem } from "@prisma/orm-postgres/relational-core/ast";
import { describe } from "../../core/errors.ts";
import { asFields, own, type Fields } from "../../core/fields.ts";
import type { SortedField } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import { aliasOfRows, collectionOf, type RowCallback, type Session } from "../client.ts";
import { fieldsReadBy } from "../sql/leaves.ts";
import type { Aliased, Sql } from "../sql/sql.ts";

/** One function of the row, or a list of them, as Prisma's `orderBy` takes. */
function orderFunctions({ name }: Table, given: unknown): RowCallback<OrderByItem>[] {
  return [given].flat().map((one) => {
    if (typeof one === "function") return Object(one);
    throw new TypeError(
      `${name}: an order holds ${describe(one)}. Pass the like of (row) => row.title.asc(), or a list of them.`,
    );
  });
}

/** Calls each function of an order with Prisma's own row, and notes which relations it reads. */
function readOrder(session: Session, table: Table, given: unknown) {
  const read: { item: OrderByItem; source: Aliased; related: SortedField[] }[] = [];
  const rows = collectionOf(session, table);
  const source = { table, alias: aliasOfRows(rows) };
  rows.where((row: Fields, tools: unknown) => {
    for (const order of orderFunctions(table, given)) {
      const related: SortedField[] = [];
      const item = order(notingOrderedRelations(table, row, related), tools);
      if (asFields(item).kind !== "order-by-item")
        throw new TypeError(
          `${table.name}: an order gave ${describe(item)}. End it with .asc() or .desc().`,
        );
      read.push({ item, source, related });
    }
    return all();
  });
  return read;
}

function notingOrderedRelations(table: Table, row: Fields, related: SortedField[]): Fields {
  const relationNamed = (name: string) =>
    new Proxy(asFields(row[name]), {
      get(relation, member: string) {
        related.push({
          name,
          inside: table.relations[name]?.list ? [] : [{ name: member, inside: [] }],
        });
        if (typeof relation[member] !== "function") return relation[member];
        return (...filter: unknown[]): unknown => {
          if (member === "count" && !filter.length) return Object(relation).count();
          throw new TypeError(
            `${table.name}: an order by "${name}" holds a filter, which could test rows that the viewer can't see. Sort by count() alone, or in your own code.`,
          );
        };
      },
    });
  return new Proxy(row, {
    get: (_, name: string) => (own(table.relations, name) ? relationNamed(name) : row[name]),
  });
}

/** One of a finder's `sorts`, as columns with their directions. */
export function columnsOfOrder(
  session: Session,
  table: Table,
  given: unknown,
): [string, unknown][] {
  if (given === undefined) return [];
  return readOrder(session, table, given).map(({ item: { expr, dir, nulls }, source, related }) => {
    const direction = { sort: dir, nulls };
    const [field] = isPlainColumn(expr) ? fieldsReadBy(source, expr) : [];
    if (field) return [field, direction];
    const [parent] = related;
    if (parent)
      return [parent.name, Object.fromEntries(parent.inside.map(({ name }) => [name, direction]))];
    throw new TypeError(
      `${table.name}: can't page by an expression, since no cursor can hold it. Sort by a plain column of this model.`,
    );
  });
}

/** Prisma sorts a boolean or an enum only as raw SQL, which then holds nothing but the column. */
function isPlainColumn(expression: Sql): boolean {
  const parts =
    expression.kind === "raw-expr" ? expression.parts.filter((part) => part !== "") : [expression];
  return parts.length === 1 && asFields(parts[0]).kind === "column-ref";
}

/** The columns and the relations that an included relation's order reads. */
export function fieldsOfOrder(session: Session, table: Table, given: unknown): SortedField[] {
  return readOrder(session, table, given).flatMap(({ item: { expr }, source, related }) =>
    related.length && expr.kind === "subquery"
      ? related
      : fieldsReadBy(source, expr).map((name) => ({ name, inside: [] })),
  );
}
