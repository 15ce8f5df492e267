import { and } from "@prisma/orm-postgres/orm-client";
import type { Address, Fields, FinderParent, Needs } from "to-param/next";

// Prisma's collections as code that serves any model sees them. The exact types are in finders.ts.

export type Condition = Parameters<typeof and>[number];

type Member = Record<"eq" | "gt" | "lt", (value: unknown) => Condition> &
  Record<"asc" | "desc", () => unknown> & { some(filter: Filter): Condition };

export type Filter = (row: Record<string, Member>) => Condition;

export interface Query {
  where(filter: Filter): Query;
  select(...fields: string[]): Query;
  include(relation: string, refine: (related: Query) => Query): Query;
  orderBy(terms: ((row: Record<string, Member>) => unknown)[]): Query;
  cursor(values: Fields): Query;
  limit(count: number): Query;
  first(): Promise<Fields | null>;
  all(): PromiseLike<Fields[]>;
  updateAll(data: Fields): PromiseLike<Fields[]>;
  deleteAndCount(): Promise<number>;
}

/** The client, or one of its transactions. */
export function queryOf(client: unknown, model: string): Query {
  return Object(client).orm.public[model];
}

export function member(row: Record<string, Member>, name: string): Member {
  const found = row[name];
  if (found) return found;
  throw new TypeError(`The model has no field or relation "${name}".`);
}

export const allOf =
  (...filters: (Filter | undefined)[]): Filter =>
  (row) =>
    and(...filters.flatMap((filter) => filter?.(row) ?? []));

/** Prisma's own `where({ orgId: undefined })` would match every row. */
export const equalTo =
  (values: Fields = {}): Filter =>
  (row) =>
    and(
      ...Object.entries(values).map(([field, value]) => {
        if (value === undefined) throw new TypeError(`The row lacks "${field}".`);
        return member(row, field).eq(value);
      }),
    );

export const leadingTo = (through: readonly string[], filter: Filter): Filter =>
  through.reduceRight(
    (inner: Filter, name): Filter =>
      (row) =>
        member(row, name).some(inner),
    filter,
  );

/** The rows that have the key, and are under the parents that the URL names. */
export function rowsAt(
  [parent, ...higher]: readonly FinderParent[],
  { key, parents: [next, ...above] }: Address,
): Filter {
  return allOf(
    equalTo(key),
    parent && next && leadingTo(parent.through, rowsAt(higher, { key: next, parents: above })),
  );
}

/** PostgreSQL refuses text with a NUL, which therefore names no row. */
export function isStorable(...keys: Fields[]): boolean {
  return !keys.flatMap(Object.values).some((value) => String(value).includes("\0"));
}

/** Also reads what a row's path needs of its parents, and no more of them. */
export function withParents(query: Query, { relations }: Needs): Query {
  return Object.entries(relations).reduce(
    (from, [name, needs]) =>
      from.include(name, (parent) => withParents(parent.select(...needs.fields), needs)),
    query,
  );
}

export function pick(row: Fields, fields: readonly string[]): Fields {
  return Object.fromEntries(fields.map((field) => [field, row[field]]));
}
