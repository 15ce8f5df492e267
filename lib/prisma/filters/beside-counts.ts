import { isPlainObject } from "../../core/fields.ts";
import { allOf, partsOfAll, type Filter } from "../../store/filter.ts";
import type { Selection } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import { noneOf } from "../table/where.ts";
import { appFilter } from "./read-filter.ts";
import { prismaFilter } from "./write-filter.ts";

/**
 * The same filter, for a statement that also counts relations. MariaDB may turn a test of a list into
 * a semi-join, and then count by a column of that join that holds another row's key. It makes no
 * semi-join of a test under an OR. Prisma has one provider for it and MySQL, so both get this.
 */
export function besideCounts(table: Table, { counts }: Selection, filter: Filter): Filter {
  if (table.schema.provider !== "mysql" || !Object.keys(counts).length) return filter;
  const parts = partsOfAll(filter).map((part) => {
    const where = prismaFilter(table, part);
    return testsList(where) ? appFilter(table, { OR: [where, noneOf(table)] }) : part;
  });
  return allOf(...parts);
}

function testsList(where: unknown): boolean {
  if (Array.isArray(where)) return where.some(testsList);
  if (!isPlainObject(where)) return false;
  return ["some", "none", "every"].some((word) => word in where) || testsList(Object.values(where));
}
