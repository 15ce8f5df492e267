import { isPlainObject, own, type Fields } from "../../../core/fields.ts";
import { isSkip } from "../../../model/arguments.ts";
import { columnOf } from "../../../model/schema.ts";
import { columnFor, toDatabase } from "../../table/column.ts";
import { comparable, isSameValue } from "../../table/keys.ts";
import type { Table } from "../../table/table.ts";
import { withUpdateRules } from "../../writes/cleaned-data.ts";
import { keyFieldsOf } from "../hidden-keys.ts";

/** The columns that `data` writes, once the attribute rules have run. Only a column in no key may hold an operator. */
export function valuesOf(table: Table, data: Fields): Fields {
  const stated = (values: Fields) =>
    Object.entries(values).filter(([, value]) => value !== undefined && !isSkip(value));
  const given = Object.fromEntries(stated({ ...data, $identity: undefined }));
  for (const field of Object.keys(given)) {
    if (own(table.columns, field)) continue;
    const fix = own(table.relations, field)
      ? "is a relation. Set its foreign key, or make the nested write with Prisma"
      : "is not one of its columns";
    throw new TypeError(`${table.name}: "${field}" in the data ${fix}.`);
  }
  const inKeys = [...keyFieldsOf(table), ...foreignKeysOf(table).flatMap(({ fields }) => fields)];
  const values = stated(withUpdateRules(table, given)).map(([field, value]): [string, unknown] => [
    field,
    isOperator(table, field, value) && "set" in value ? value.set : value,
  ]);
  const [onKey] =
    values.find(([field, value]) => inKeys.includes(field) && isPlainObject(value)) ?? [];
  if (onKey)
    throw new TypeError(
      `${table.name}: "${onKey}" is in a key, so it takes a value and no operator.`,
    );
  return Object.fromEntries(stated(Object.fromEntries(values)));
}

/** In a Json column, an object is the user's own data. */
export function isOperator(table: Table, field: string, value: unknown): value is Fields {
  return isPlainObject(value) && own(table.columns, field)?.kind !== "json";
}

/** The relations whose foreign key this model has. */
export function foreignKeysOf({ relations }: Table) {
  return Object.entries(relations).flatMap(([relation, { model, foreignKey }]) =>
    foreignKey ? { relation, model, fields: Object.values(foreignKey) } : [],
  );
}

/** Those of the values that the stored row does not have yet. */
export function changedFields(table: Table, stored: Fields, values: Fields): string[] {
  return Object.keys(values).filter((field) => {
    const [before, after] = [stored[field], values[field]];
    if (isOperator(table, field, after)) return (after.increment ?? after.decrement) !== 0;
    const { kind, list } = columnOf(table, field);
    if (kind === "json" || list || before === after) return !isSameValue(before, after);
    const column = columnFor(table.schema, table.name, field);
    const [was, is] = [before, after].map((value) => comparable(column, toDatabase(column, value)));
    return was !== is;
  });
}
