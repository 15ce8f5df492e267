import type { Table, UniqueKey } from "./table.ts";

/** The model's unique key among these fields. A whole index is preferred, and then the widest key. */
export function uniqueKeyAmong(table: Table, fields: readonly string[]): UniqueKey | undefined {
  const isPartial = (name: string) => Number(table.partialKeys?.includes(name) ?? false);
  const [name] =
    Object.entries(table.keys)
      .filter(([, key]) => key.every((field) => fields.includes(field)))
      .sort(
        ([one, a], [other, b]) => isPartial(one) - isPartial(other) || b.length - a.length,
      )[0] ?? [];
  if (name === undefined) return undefined;
  // A URL has no room for a constraint column, so a finder does without.
  const uniqueKey = table.uniqueKey(name);
  return { ...uniqueKey, columns: uniqueKey.keyColumns };
}

/** The same, for fields that must hold one. */
export function uniqueKeyOf(table: Table, fields: readonly string[]): UniqueKey {
  const uniqueKey = uniqueKeyAmong(table, fields);
  if (uniqueKey) return uniqueKey;
  const keys = Object.keys(table.keys).join(" or ");
  throw new TypeError(
    `${table.name}: ${fields.join(", ")} is not a unique key, so a finder can't find by it. Use ${table.name}.by.${keys}.`,
  );
}

/** Prisma demands the `name:` of a one-field key in a unique `where`, and then refuses it. */
export function isSelectable(selector: string, fields: readonly string[]): boolean {
  return fields.length > 1 || selector === fields[0];
}

/**
 * A unique key that is never null, so that a write through it can't reach a second row. One with a fine
 * time comes last, since for that to hold, a read must first show that its millisecond has one row.
 */
export function anchorOf(table: Table): UniqueKey {
  // It throws for a model that has no identity, and says why.
  table.uniqueKey();
  const candidates = Object.entries(table.keys).filter(
    ([selector, fields]) =>
      isSelectable(selector, fields) &&
      !table.partialKeys?.includes(selector) &&
      !fields.some((field) => table.columns[field]?.nullable),
  );
  const exact = candidates.find(([, fields]) => !fields.some((one) => table.columns[one]?.fine));
  const [name] = exact ?? candidates[0] ?? [];
  if (name) return table.uniqueKey(name);
  throw new TypeError(
    `${table.name}: this write needs a unique key that is never null and, if it has one field, has no \`name:\`.`,
  );
}

export function keyFieldsOf({ keys }: Table): string[] {
  return [...new Set(Object.values(keys).flat())];
}

/** The relations whose foreign key this model has. */
export function foreignKeysOf({ relations }: Table) {
  return Object.entries(relations).flatMap(([relation, { model, foreignKey }]) =>
    foreignKey ? { relation, model, fields: Object.values(foreignKey) } : [],
  );
}

/** The columns by which a URL can name a row: those of its keys, and of its foreign keys. */
export function namingFieldsOf(table: Table): string[] {
  const joining = foreignKeysOf(table).flatMap(({ fields }) => fields);
  return [...new Set([...keyFieldsOf(table), ...joining])];
}
