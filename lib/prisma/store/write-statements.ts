import type { Fields } from "../../core/fields.ts";
import { readsOwnTable, takenApart } from "../../store/conditions.ts";
import { allOf, type Condition, type Filter } from "../../store/filter.ts";
import { distinctKeys } from "../../store/table/key-map.ts";
import type { Table } from "../../store/table/table.ts";
import type { GuardedWrite, WriteSummary } from "../../store/writes.ts";
import type { Delegate } from "../client/delegate.ts";
import { branchOf, prismaFilter } from "../filters/write-filter.ts";
import { mayMissByFormat } from "../table/date-formats.ts";
import { countValues, writeLimits } from "../table/limits.ts";
import { filtersOfWrite } from "../table/statements.ts";
import { mayBeUnfit } from "../table/unfit-text.ts";
import { copiesOfFilter, narrowed } from "../table/where.ts";
import { refuseWriteByFineId } from "../writes/by-filter.ts";
import { dropsConditions } from "../writes/races.ts";
import type { Delegates } from "./delegates.ts";

// The `where` of each statement of a write. There is one, unless the keys don't fit in it.

/** A database plans and runs a longer OR of keys in more than linear time. */
const MAX_ARMS = 250;

/** A write is inspected before it is sent, and a long list of keys takes time to split. */
const planned = /* @__PURE__ */ new WeakMap<GuardedWrite["rows"], Fields[]>();

export function filtersOfStatements(models: Delegates, write: GuardedWrite): Fields[] {
  const filters =
    planned.get(write.rows) ?? splitIntoStatements(models.forWrite(write.table), write);
  planned.set(write.rows, filters);
  return filters;
}

function splitIntoStatements(model: Delegate, write: GuardedWrite): Fields[] {
  const { table, guard, rows: sets } = write;
  const parts = sets.flatMap(({ columns, pinned, keys, where }) => {
    const statement = statementUnder(model, write, allOf(guard, where));
    if (!statement) return [];
    const all = [...columns, ...pinned];
    const limits = { ...statement.limits, ...(pinned.length > 0 && { arms: MAX_ARMS }) };
    const naming = filtersOfWrite(all, distinctKeys(all, keys), limits);
    return naming.map((rows) => ({ rows, where, guarded: statement.guarded(rows) }));
  });

  // Several sets share a statement if they fit. MongoDB can't join one relation twice.
  const mayShare =
    parts.length > 1 && parts.length <= sets.length && table.schema.provider !== "mongodb";
  const shared = mayShare && statementUnder(model, write, guard);
  if (shared) {
    const OR = parts.map(({ rows, where }) =>
      where === true ? rows : { AND: [rows, branchOf(table, takenApart(where))] },
    );
    if (countValues(OR) <= shared.limits.parameters) return [shared.guarded({ OR })];
  }
  return parts.map(({ guarded }) => guarded);
}

/** Undefined if no row meets the filter. */
export function statementUnder(
  model: Delegate,
  { table, data }: Pick<WriteSummary, "table" | "data">,
  filter: Filter,
) {
  // Taken apart, a NOT means to a write what it means to a read.
  const guard = prismaFilter(table, takenApart(filter));
  if (!guard) return undefined;
  return {
    /** What it has room for besides the filter. */
    limits: writeLimits(model, table, { where: narrowed(model, undefined, guard), data }),
    guarded: (rows: Fields) => narrowed(model, undefined, rows, guard),
  };
}

export function inspectWrite(models: Delegates, write: GuardedWrite) {
  const { table, rows } = write;
  return {
    get statements() {
      return filtersOfStatements(models, write).length;
    },
    mustReadFirst: rows.some(
      ({ columns, keys }) =>
        mayMissByFormat({ table, columns }) || keys.some((key) => mayBeUnfit(table, key)),
    ),
  };
}

/** Why this database can't carry the whole guard in a statement, if it can't. */
export function whyUnguarded(model: Delegate, table: Table, guard: Condition, isJudged: boolean) {
  refuseWriteByFineId(table);
  if (dropsConditions(table))
    return 'with relationMode = "prisma", Prisma drops the filter from a write';
  if (table.schema.provider === "mysql" && readsOwnTable(table, guard))
    return "MySQL can't write a table that the write's own filter reads";
  const copies = copiesOfFilter(model) * (isJudged ? 2 : 1);
  const isTooLong =
    countValues(prismaFilter(table, guard)) * copies > table.database.maxParameters * 0.8;
  return isTooLong ? "the rule is too long for the write's statement" : undefined;
}
