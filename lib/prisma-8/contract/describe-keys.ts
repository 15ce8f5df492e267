import type { DeclaredKey } from "../../model/describe-keys.ts";
import type { ModelAnnotations } from "../../model/facts.ts";
import { defaultIndexName } from "../../model/index-name.ts";
import type { ContractModel, StoredIndex, StoredTable } from "./contract-json.ts";

const MAX_INDEX_NAME = 63;

/** A unique index, with the name that the database's errors give it. */
export interface ContractKey extends DeclaredKey {
  readonly indexName: string;
  /** The SQL that says which rows it covers, if it is partial. */
  readonly where: string | undefined;
}

/** The primary key, and then the other unique keys. Each is named as Prisma 7 names it. */
export function keysInContract(
  { storage }: ContractModel,
  { primaryKey, uniques, indexes }: StoredTable,
  named: ModelAnnotations["keys"] = {},
): ContractKey[] {
  const fieldOf = (column: string) =>
    Object.keys(storage.fields).find((field) => storage.fields[field]?.column === column) ?? column;
  const ofColumns = indexes.flatMap(({ columns, unique, ...index }) =>
    unique && columns ? { ...index, columns } : [],
  );
  const whole = ofColumns.filter(({ where }) => !where);
  const partial = ofColumns.filter(({ where }) => where);
  const all: (StoredIndex & { where?: string })[] = [
    ...(primaryKey ? [primaryKey] : []),
    ...uniques,
    ...whole,
    ...partial,
  ];

  return all.map((index) => {
    const { columns, where } = index;
    const fields = columns.map(fieldOf);
    const [ofName, suffix] = index === primaryKey ? [[], "_pkey"] : [columns, "_key"];
    return {
      name:
        Object.keys(named).find((name) => named[name]?.join() === fields.join()) ??
        fields.join("_"),
      fields,
      where,
      isPartial: where !== undefined,
      indexName: index.name ?? defaultIndexName(storage.table, ofName, suffix, MAX_INDEX_NAME),
    };
  });
}

/** The fields whose columns some SQL names. It may name a few that it does not read. */
export function fieldsNamedIn(sql: string, { storage }: ContractModel): string[] {
  const text = sql.toLowerCase();
  const words = new Set(text.match(/[\p{L}\p{N}_$]+/gu));
  const isNamed = (name: string) =>
    words.has(name.toLowerCase()) || text.includes(`"${name.toLowerCase()}"`);
  return Object.entries(storage.fields).flatMap(([field, { column }]) =>
    isNamed(column) || isNamed(storage.table) ? field : [],
  );
}
