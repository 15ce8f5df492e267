import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import { isSkip, listOf } from "../../model/arguments.ts";
import type { UniqueKey } from "./table.ts";

/** The rows that a key's index covers, as far as a filter can say. Only those rows have the key. */
export function coveredBy({ table, selector }: UniqueKey): Fields {
  return own(table.conditions ?? {}, selector)?.filter ?? {};
}

/** Where an index's SQL can't be said as a filter, the app's own `where` must stand in for it. */
export function refuseUncovered({ table, selector, isPartial }: UniqueKey, where: unknown): void {
  const { filter, reads = [] } = own(table.conditions ?? {}, selector) ?? {};
  if (!isPartial || filter) return;
  if (reads.length > 0 && reads.every((field) => restricts(where, field))) return;
  const repeat = reads.length
    ? `repeat its condition on ${reads.join(" and ")} in \`where\`, `
    : "";
  throw new TypeError(
    `${table.name}: the key "${selector}" has a partial index whose condition can't be turned into a Prisma filter, so a row outside it could be taken for the key's. Write the index's \`where\` as an object, ${repeat}or use another key.`,
  );
}

function restricts(where: unknown, field: string): boolean {
  if (!isPlainObject(where)) return false;
  if (Object.hasOwn(where, field) && !isSkip(where[field])) return true;
  return [where.AND, where.OR, where.NOT].flatMap(listOf).some((one) => restricts(one, field));
}
