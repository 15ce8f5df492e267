import { asFields, isPlainObject, own, type Fields } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";
import { takenKeyIn } from "../private/failures.ts";

/** Where MySQL, SQL Server and PostgreSQL name the index. Their adapters may cut that name, or give the table's. */
const INDEX_IN_MESSAGE = [
  /for key '([^']+)'$/,
  /^Violation of \w+ KEY constraint '([^']+)'/,
  /^Cannot insert duplicate key row in object '[^']+' with unique index '([^']+)'/,
  /duplicate key value violates unique constraint "([^"]+)"/,
];

/** The fields of the unique key at fault. There are none if it is not in the schema, or may be another model's. */
export function takenFields(table: Table, args: Fields, error: unknown): readonly string[] {
  const written = [args.data, args.create, args.update].flat();
  const tables = new Set([table, ...nestedIn(table, written)]);
  const [found, another] = [...tables].flatMap((one) => {
    const fields = keyAtFault(one, error);
    return fields ? { isNested: one !== table, fields } : [];
  });
  if (!found || another) return [];
  // A form's field of this name is the outer row's.
  const isOuter = (field: string) => written.some((data) => asFields(data)[field] !== undefined);
  return found.isNested && found.fields.some(isOuter) ? [] : found.fields;
}

/** The models that nested writes reach. */
function nestedIn(table: Table, data: unknown): Table[] {
  if (Array.isArray(data)) return data.flatMap((one) => nestedIn(table, one));
  return Object.entries(isPlainObject(data) ? data : {}).flatMap(([name, inner]) => {
    const relation = own(table.relations, name);
    if (!relation) return own(table.columns, name) ? [] : nestedIn(table, inner);
    const related = table.related(relation.model);
    return [related, ...nestedIn(related, inner)];
  });
}

function keyAtFault({ indexes, columns }: Table, error: unknown): readonly string[] | undefined {
  const { named, originalMessage } = takenKeyIn(error);
  if (Array.isArray(named)) {
    const names = named.map((column) => String(column).replace(/["`]/g, ""));
    return Object.values(indexes).find(
      (key) =>
        key.length === names.length &&
        key.every((field) => names.includes(columns[field]?.dbName ?? field)),
    );
  }
  const [quoted] = INDEX_IN_MESSAGE.flatMap(
    (pattern) => pattern.exec(String(originalMessage))?.[1] ?? [],
  );
  const name = quoted ?? String(named);
  // MySQL 8 puts the table's name first.
  return own(indexes, name) ?? own(indexes, name.slice(name.indexOf(".") + 1));
}
