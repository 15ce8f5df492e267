import { mapValues, own, type Fields } from "../../core/fields.ts";
import { toHex } from "../../core/kinds/hex.ts";
import { lowerFirst } from "../../core/names.ts";
import { toDatabase } from "../../store/table/column.ts";
import { comparable } from "../../store/table/keys.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { toOneRelation } from "../relations.ts";
import type { HistoryOptions } from "../setup.ts";

// A name that a row has had is stored against the row's lasting key, and never against its next
// name. So there are no chains to follow, and no circles. docs/format.md has the formats.

/** A hash fits any index, and no collation takes two of them for one. */
export async function hashOf(...texts: string[]): Promise<string> {
  const bytes = new TextEncoder().encode(JSON.stringify(texts));
  return toHex(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes)));
}

export function lastingKey({ lasting = {} }: HistoryOptions, table: Table): UniqueKey {
  return table.uniqueKey(own(lasting, lowerFirst(table.name)) ?? Object.keys(table.keys)[0]);
}

/** The row by its lasting key. The key's name goes with it, so that a later change of `lasting` can't point at another row. */
export function pointerTo(history: HistoryOptions, table: Table, row: Fields): string {
  const { selector, identity } = lastingKey(history, table);
  return `${selector}:${identity.toParam(row)}`;
}

/** The lasting key that a target ends in. */
export function readTarget(table: Table, target: string): Fields | null {
  const [selector = "", param] = target.split(":").slice(-2);
  return Object.hasOwn(table.keys, selector)
    ? table.uniqueKey(selector).identity.fromParam(param)
    : null;
}

/** Releases before 0.2 stored a bare pointer, which rows of several models may share. */
export function isBarePointer(target: string): boolean {
  return target.split(":").length === 2;
}

/** The entry which says that this model's row at a bare pointer was deleted. */
export function nameOfDeletion(table: Table, pointer: string): Promise<string> {
  return hashOf("deleted", table.name, pointer);
}

/** These columns of a row, each as one text. */
export function columnTexts(table: Table, fields: readonly string[], row: Fields): string[] {
  return fields.map((field) => {
    const column = table.column(field);
    return String(comparable(column, toDatabase(column, row[field])));
  });
}

export function nameOfKey({ table, selector, identity }: UniqueKey, row: Fields): Promise<string> {
  return hashOf(table.name, selector, identity.toParam(row));
}

/** A key under a parent. The parent's lasting key stands for the foreign key, which its rename would change. */
export function nameUnder(
  history: HistoryOptions,
  { table, selector, identity }: UniqueKey,
  relation: string,
  parent: Fields,
  row: Fields,
): Promise<string> {
  const { model, foreignKey = {} } = toOneRelation(table, relation);
  const rest = identity.fields.filter((field) => !Object.values(foreignKey).includes(field));
  return hashOf(
    table.name,
    selector,
    relation,
    pointerTo(history, table.related(model), parent),
    ...columnTexts(table, rest, row),
  );
}

/** Whether a key that holds this relation's foreign key would change with a rename of the parent. */
export function followsParent(
  history: HistoryOptions,
  { table, identity }: UniqueKey,
  relation: string,
): boolean {
  const { foreignKey = {} } = toOneRelation(table, relation);
  const isHeld = Object.values(foreignKey).some((field) => identity.fields.includes(field));
  return isHeld && !holdsLastingKey(history, table, relation);
}

export function holdsLastingKey(history: HistoryOptions, table: Table, relation: string): boolean {
  const { model, foreignKey = {} } = toOneRelation(table, relation);
  const { fields } = lastingKey(history, table.related(model)).identity;
  return fields.every((field) => Object.hasOwn(foreignKey, field));
}

/** The parent's fields, as the row's foreign key holds them. */
export function parentKeyOf(table: Table, relation: string, row: Fields): Fields {
  return mapValues(toOneRelation(table, relation).foreignKey ?? {}, (field) => row[field]);
}
