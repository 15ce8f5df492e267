import type { CreateRequest } from "../../finder/finder-types.ts";
import { takenApart } from "../../store/conditions.ts";
import { allOf, type Condition } from "../../store/filter.ts";
import { foreignKeysOf } from "../../store/table/unique-keys.ts";
import { ledgerOf } from "../history/ledger.ts";
import type { RowShape } from "../rows/shape.ts";
import { hasRule, keyFor } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";
import { allowedParents, boundsOf } from "../writes/demands.ts";
import type { Writing } from "../writes/request.ts";
import type { NewRow } from "./new-rows.ts";

/** A visit that creates, with all that the app's own functions have to say about it. */
export interface Creation extends Writing {
  /** What the rows' foreign keys must name. */
  readonly ofParents: Condition;
  /** The rule, `scope` and the finder's `where`. */
  readonly allowed: Condition;
  /** How the one row is read, if the call gives it back. */
  readonly shape?: RowShape;
}

/** What the app passed, and what an upsert adds. */
export interface CreateCall extends CreateRequest {
  /** A row that its key's partial index does not cover could be upserted any number of times. */
  readonly covered?: Condition;
}

/** Rules may query, so they all run here, before any transaction holds a connection. */
export async function prepareCreation(
  visit: Visit,
  newRows: readonly NewRow[],
  { mayLeave, covered = true }: CreateCall,
): Promise<Creation> {
  const { table } = visit;
  const { scope, rule, finder } = await boundsOf(visit);
  return {
    ...visit,
    ledger: ledgerOf(visit, table),
    summary: { table, kind: "insert", rowCount: newRows.length },
    isHeld: false,
    ofParents: await ofParents(visit, newRows),
    allowed: allOf(scope, covered, mayLeave ? await unseenRule(visit) : allOf(rule, finder)),
  };
}

async function ofParents(visit: Visit, newRows: readonly NewRow[]): Promise<Condition> {
  const { rules, table } = visit;
  const conditions: Condition[] = [];
  for (const { relation, model, fields } of foreignKeysOf(table)) {
    const parent = table.related(model);
    const naming = newRows.filter(({ proposed }) => fields.every((one) => proposed[one] !== null));
    const given = fields.filter((field) => naming.some(({ values }) => field in values));
    // A closed model's foreign key may still be filled by the schema, or by an extension.
    if (given.length || (naming.length && hasRule(rules, parent)))
      conditions.push(await allowedParents(visit, relation, parent, given));
  }
  return allOf(...conditions);
}

async function unseenRule({ rules, table, creatable }: Visit): Promise<Condition> {
  if (keyFor(rules, table, "create") === "create") return takenApart(await creatable(table));
  throw new TypeError(
    `${table.name}: \`mayLeave\` on a create needs a \`create\` in the model's rule, to say who may make such a row.`,
  );
}
