import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";
import {
  cleanedForCreate,
  cleanedForUpdate,
  isWrappedUpdate,
  withCleanSelector,
} from "../writes/cleaned-data.ts";
import { untagged, untaggedWhere } from "./tags.ts";

// Nested writes bypass query extensions, so the top-level one walks them all. It takes tags out
// and applies attribute rules. Any other shape, such as `Prisma.skip`, is left to Prisma.

type Rewrite = (table: Table, value: Fields) => Fields;

const each =
  (step: Rewrite) =>
  (table: Table, value: unknown): unknown => {
    const one = (item: unknown) => (isPlainObject(item) ? step(table, item) : item);
    return Array.isArray(value) ? value.map(one) : one(value);
  };

/** Applies a step to each of these properties that the object has. */
const properties =
  (steps: Readonly<Record<string, Rewrite>>): Rewrite =>
  (table, args) => {
    const result = { ...args };
    for (const [name, step] of Object.entries(steps)) {
      if (args[name] !== undefined) result[name] = each(step)(table, args[name]);
    }
    return result;
  };

const rowData =
  (withRules: Rewrite): Rewrite =>
  (table, data) => {
    const row = { ...withRules(table, untagged(data)) };
    for (const [field, value] of Object.entries(row)) {
      const relation = own(table.relations, field);
      if (relation && isPlainObject(value))
        row[field] = nested(table.related(relation.model), value);
    }
    return row;
  };

const created = rowData(cleanedForCreate);
const updated = rowData(cleanedForUpdate);
const where = untaggedWhere;
const selector: Rewrite = (table, filter) => withCleanSelector(table, where(table, filter));

const create = properties({ data: created });
const update = properties({ where, data: updated });
const upsert = properties({ where: selector, create: created, update: updated });

const nestedUpdate: Rewrite = (table, args) =>
  (isWrappedUpdate(table, args) ? update : updated)(table, args);

const nested = properties({
  create: created,
  createMany: create,
  connectOrCreate: upsert,
  upsert,
  update: nestedUpdate,
  updateMany: update,
  connect: where,
  disconnect: where,
  set: where,
  delete: where,
  deleteMany: where,
});

const read = properties({ where, cursor: where });

export function preparedArgs(table: Table, operation: string, args: Fields): Fields {
  if (operation.startsWith("create")) return create(table, args);
  if (operation.startsWith("update")) return update(table, args);
  return (operation === "upsert" ? upsert : read)(table, args);
}
