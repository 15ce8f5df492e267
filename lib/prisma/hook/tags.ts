import { InvalidKeyError } from "../../core/errors.ts";
import { asFields, isPlainObject, type Fields } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";
import type { Args } from "../client/delegate.ts";
import { loadedRelations } from "../table/selection.ts";

export function untagged(object: Fields): Fields {
  if (!("$identity" in object)) return object;
  const { $identity: _, ...rest } = object;
  return rest;
}

/** Takes the tag out of a filter, which may hold a spread row or a tagged key at any depth. */
export function untaggedWhere(table: Table, where: Fields): Fields {
  const tag = where.$identity ?? table.name;
  if (tag !== table.name) {
    const problem = `the filter is tagged as ${JSON.stringify(tag)}. Pass this model's own fields.`;
    throw new InvalidKeyError(table.name, problem);
  }
  const filter = { ...untagged(where) };
  for (const [name, value] of Object.entries(filter)) {
    // A column's condition holds no tag, and a Json value may hold the user's own `$identity`.
    if (Object.hasOwn(table.columns, name)) continue;
    const relation = Object.hasOwn(table.relations, name) && table.relations[name];
    const of = relation ? table.related(relation.model) : table;
    const strip = (item: unknown) => (isPlainObject(item) ? untaggedWhere(of, item) : item);
    filter[name] = Array.isArray(value) ? value.map(strip) : strip(value);
  }
  return filter;
}

/** Takes the tag out of `select` and `omit`, also in those of included relations. */
export function untaggedSelection(table: Table, args: Fields): Fields {
  const { select, omit, include } = args;
  if (!select && !omit && !include) return args;
  const result = { ...args };
  if (isPlainObject(omit)) result.omit = untagged(omit);

  const asked = select ?? include;
  if (!isPlainObject(asked)) return result;
  const fields = { ...untagged(asked) };
  for (const { field, nested, of } of loadedRelations(table, args)) {
    if (!isPlainObject(nested)) continue;
    const where = isPlainObject(nested.where) && { where: untaggedWhere(of, nested.where) };
    fields[field] = { ...untaggedSelection(of, nested), ...where };
  }
  // Prisma refuses an empty selection.
  if (asked.$identity && !Object.values(fields).includes(true)) {
    for (const field of table.identity?.fields ?? []) fields[field] = true;
  }
  return { ...result, [select ? "select" : "include"]: fields };
}

/** Sets a plain property. A `result` extension would make each row a Proxy, which is slow. */
export function tagRows(table: Table, args: unknown, result: unknown): void {
  if (typeof result !== "object" || !result) return;
  const { select, omit }: Args = asFields(args);
  const rows: Fields[] = Array.isArray(result) ? result : [result];
  if (table.identity && (select ? select.$identity : !omit?.$identity)) {
    for (const row of rows) row.$identity = table.name;
  }
  for (const { field, nested, of } of loadedRelations(table, args)) {
    const related = rows.flatMap((row) => row[field] ?? []);
    tagRows(of, nested, related);
  }
}
