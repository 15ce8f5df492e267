import { asFields, type Fields } from "../../core/fields.ts";
import type { GroupDefinition } from "../../groups/definition.ts";
import type { Column } from "../../store/table/column.ts";
import { KeyMap } from "../../store/table/key-map.ts";
import { keyOfRow } from "../../store/table/keys.ts";
import type { Table } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { connectionOf } from "../private/client-fields.ts";
import type { Limits } from "../table/limits.ts";
import { shiftingZone } from "../table/session-zone.ts";
import { statementsFor } from "../table/statements.ts";

// Some driver adapters misread what the database answers. Each client is asked once whether its own
// does, by a statement that reads no table. A client's extensions and transactions share its engine.

const inUtc = /* @__PURE__ */ new WeakSet<object>();
const cutsFractions = /* @__PURE__ */ new WeakMap<object, boolean>();

/** Refuses buckets over times that the adapter shifts. A refusal is not remembered, so a cure is seen. */
export async function refuseShiftedTimes(
  { $parent }: Delegate,
  table: Table,
  { bucket, group }: GroupDefinition,
): Promise<void> {
  const isZoned = bucket && table.columns[bucket.column]?.native === "Timestamptz";
  if (!isZoned || inUtc.has(connectionOf($parent))) return;
  const shifting = await shiftingZone((sql) => $parent.$queryRawUnsafe(sql));
  if (!shifting) return void inUtc.add(connectionOf($parent));
  throw new Error(
    `${group.name}: the database session's time zone is ${shifting.zone}, in which Prisma misreads ${table.name}.${bucket.column}, so rows would land in the wrong groups. ${shifting.fix}`,
  );
}

/** Past this, no number has a fraction. */
const MAX = Number.MAX_SAFE_INTEGER;

/**
 * A SQLite adapter that reads integers as bigints takes a total's type from the first group, and cuts
 * the others' fractions if that one is whole. So the groups whose total is none of the whole numbers
 * that came back are read again. All of those have a fraction, and so the first has.
 */
export async function restoreFractions(
  { model, table, columns }: { model: Delegate; table: Table; columns: readonly Column[] },
  results: readonly Fields[],
  limits: Limits,
  groupBy: (filter: Fields, totals: Fields) => Promise<Fields[]>,
): Promise<void> {
  if (table.schema.provider !== "sqlite" || results.length < 2) return;
  for (const total of ["_sum", "_min", "_max"]) {
    for (const field of Object.keys(asFields(results[0]?.[total]))) {
      if (table.columns[field]?.kind !== "decimal") continue;
      const valueIn = (result?: Fields) => Number(asFields(result?.[total])[field]);
      if (!results.every((one) => Number.isInteger(valueIn(one)))) continue;
      if (!(await isCuttingFractions(model))) return;

      const byKey = new KeyMap<Fields>(columns);
      for (const result of results) byKey.getOrAdd(keyOfRow(columns, result), () => result);
      const keys = results.map((result) => keyOfRow(columns, result));
      // Each key brings its total along as a parameter.
      const halved = { ...limits, parameters: Math.floor(limits.parameters / 2) };
      for (const { keys: some, filter } of statementsFor(columns, keys, halved)) {
        const notIn = [...new Set(some.map((key) => valueIn(byKey.get(key))))];
        const having = { [field]: { [total]: { notIn, gt: -MAX, lt: MAX } } };
        for (const exact of await groupBy(filter, { [total]: { [field]: true }, having }))
          Object.assign(asFields(byKey.get(keyOfRow(columns, exact))?.[total]), exact[total]);
      }
    }
  }
}

async function isCuttingFractions({ $parent }: Delegate): Promise<boolean> {
  let isCutting = cutsFractions.get(connectionOf($parent));
  if (isCutting === undefined) {
    const rows = await $parent.$queryRawUnsafe("SELECT 1 AS n UNION ALL SELECT 0.5");
    isCutting = Number(rows[1]?.n) !== 0.5;
    cutsFractions.set(connectionOf($parent), isCutting);
  }
  return isCutting;
}
