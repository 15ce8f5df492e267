import { describe } from "../../core/errors.ts";
import { explain } from "../../core/failure.ts";
import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";
import { listOf } from "../private/skip.ts";
import { isWrappedUpdate } from "../writes/cleaned-data.ts";

// libSQL reads text only up to a NUL, MySQL's collations ignore one, and PostgreSQL fails on it. This
// runs on every write, so it copies nothing, and looks a field up only once its value is suspect.

/** Throws if a call would write text with a NUL, in its own rows or in nested ones. */
export function refuseNul(outer: Table, { data, create, update }: Fields): void {
  function checkRows(table: Table, rows: unknown, isNested: boolean): void {
    if (Array.isArray(rows)) for (const row of rows) checkRows(table, row, isNested);
    if (!isPlainObject(rows)) return;
    for (const field in rows) {
      const value = rows[field];
      const relation = isPlainObject(value) && own(table.relations, field);
      if (relation) {
        const related = table.related(relation.model);
        checkRows(related, nestedRows(related, value), true);
      } else if (hasNul(value) && isHarmedByNul(table, field)) {
        const error = new TypeError(
          `${table.name}: "${field}" is ${describe(value)}, which holds a NUL. The database can't store or compare that faithfully. Take the NUL out.`,
        );
        // A form's field of this name is the outer row's.
        const isMistakable = isNested && own(outer.columns, field) && table !== outer;
        explain(error, { reason: "invalid", fields: isMistakable ? [] : [field] });
        throw error;
      }
    }
  }
  checkRows(outer, data ?? [create, update], false);
}

function nestedRows(table: Table, writes: Fields): unknown[] {
  const inside = (name: string, property: string) =>
    listOf(writes[name]).map((args) => asFields(args)[property]);
  return [
    writes.create,
    inside("createMany", "data"),
    inside("connectOrCreate", "create"),
    inside("upsert", "create"),
    inside("upsert", "update"),
    inside("updateMany", "data"),
    listOf(writes.update).map((args) =>
      isPlainObject(args) && isWrappedUpdate(table, args) ? args.data : args,
    ),
  ];
}

function hasNul(value: unknown): boolean {
  if (typeof value === "string") return value.includes("\0");
  if (Array.isArray(value)) return value.some(hasNul);
  return isPlainObject(value) && (hasNul(value.set) || hasNul(value.push));
}

/** Json escapes a NUL. MongoDB keeps one, but no key with one is ever looked up. */
function isHarmedByNul({ columns, keys, schema }: Table, field: string): boolean {
  const { kind = "json" } = own(columns, field) ?? {};
  if (kind === "json") return false;
  return schema.provider !== "mongodb" || Object.values(keys).flat().includes(field);
}
