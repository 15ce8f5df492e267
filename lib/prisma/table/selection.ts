import { isPlainObject, omitFields, type Fields } from "../../core/fields.ts";
import type { Column } from "../../store/table/column.ts";
import type { Table } from "../../store/table/table.ts";
import type { Args, Client, Delegate } from "../client/delegate.ts";
import { globalOmitOf } from "../private/client-fields.ts";

/** Reads the columns whatever the caller selects or omits, and takes them out again afterwards. */
export function selecting(model: Delegate, args: Args, columns: readonly Pick<Column, "field">[]) {
  const { select, omit } = args;
  const omitted = omittedBy(model.$parent, model.$name, args);
  const added = columns
    .map(({ field }) => field)
    .filter((field) => (select ? select[field] !== true : omitted[field] === true));
  if (!added.length) return { args, asAsked: (row: Fields) => row };

  const set = (to: boolean) => Object.fromEntries(added.map((field) => [field, to]));
  return {
    args: select
      ? { ...args, select: { ...select, ...set(true) } }
      : { ...args, omit: { ...omit, ...set(false) } },
    asAsked: (row: Fields) => omitFields(row, added),
  };
}

export function selectOf(fields: readonly string[]): Fields {
  return Object.fromEntries(fields.map((field) => [field, true]));
}

/** What a query leaves out, by its own `omit` and by the client's. */
export function omittedBy(client: Client, model: string, { omit }: Args): Fields {
  return { ...globalOmitOf(client, model), ...omit };
}

/** The relations that a query loads, each with its own arguments. */
export function loadedRelations(table: Table, args: unknown) {
  const asked = isPlainObject(args) ? (args.select ?? args.include) : undefined;
  return Object.entries(isPlainObject(asked) ? asked : {}).flatMap(([field, nested]) => {
    const relation =
      Boolean(nested) && Object.hasOwn(table.relations, field) && table.relations[field];
    return relation
      ? { field, nested, width: relation.width, of: table.related(relation.model) }
      : [];
  });
}

/** Whether a query loads or counts related rows. */
export function loadsRelations(table: Table, { select, include }: Args): boolean {
  const counts = isPlainObject(select) && Boolean(select._count);
  return Boolean(include) || counts || loadedRelations(table, { select }).length > 0;
}

/** Prisma binds every parent's key to load a relation, and can't split a composite one. */
export function maxRows(table: Table, args: Args): number {
  const widest = (from: Table, of: unknown): number =>
    Math.max(
      0,
      ...loadedRelations(from, of).map((one) => Math.max(one.width, widest(one.of, one.nested))),
    );
  const width = widest(table, args);
  // Each parent also deepens one OR, which PostgreSQL plans slowly and can overflow its stack on.
  return width > 1
    ? Math.min(Math.floor((table.database.maxParameters * 0.9) / width), 500)
    : Infinity;
}
