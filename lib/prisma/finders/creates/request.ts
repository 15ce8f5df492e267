import type { CreateRequest } from "../../../finder/finder-types.ts";
import { anyColumn, noRow } from "../../table/where.ts";
import { all, conditionOf, type Condition } from "../condition.ts";
import { foreignKeysOf } from "../hidden-keys.ts";
import { ledgerOf } from "../history/ledger.ts";
import type { Rows } from "../rows.ts";
import { hasRule, keyFor } from "../rules.ts";
import type { Selection } from "../selection.ts";
import { allowedParents, limitsOf } from "../writes/demands.ts";
import type { Work } from "../writes/request.ts";
import type { NewRow } from "./new-rows.ts";

/** One call of a create, with all that the app's own functions have to say about it. */
export interface Creation extends Work {
  /** What the rows' foreign keys must name. */
  readonly ofParents: Condition;
  /** The rule, `scope` and the finder's `where`. */
  readonly allowed: Condition;
  /** The fields of the resource's key. */
  readonly keyFields: readonly string[];
  /** How the one row is read, if the call gives it back. */
  readonly shape?: Selection;
}

/** What the app passed, and what an upsert adds. */
export interface CreateCall extends CreateRequest {
  /** A row that its key's partial index does not cover could be upserted any number of times. */
  readonly covered?: Condition;
}

/** Rules may query, so they all run here, before any transaction holds a connection. */
export async function prepareCreation(
  rows: Rows,
  newRows: readonly NewRow[],
  { mayLeave, covered = true }: CreateCall,
): Promise<Creation> {
  const { access, table, target } = rows;
  const { scope, rule, finder } = await limitsOf(rows);
  return {
    access,
    table,
    ledger: ledgerOf(access.setup, table),
    rowCount: newRows.length,
    // No `create` reaches no row, so a read stands in for it.
    probe: (model) =>
      newRows.length === 1
        ? model.findFirst({ where: noRow([anyColumn(table)]) })
        : model.createMany({ data: [] }),
    isInOwnTransaction: false,
    isHeld: false,
    keyFields: target.identity.fields,
    ofParents: await ofParents(rows, newRows),
    allowed: all(scope, covered, mayLeave ? await unseenRule(rows) : all(rule, finder)),
  };
}

async function ofParents(rows: Rows, newRows: readonly NewRow[]): Promise<Condition> {
  const { access, table } = rows;
  const conditions: Condition[] = [];
  for (const { relation, model, fields } of foreignKeysOf(table)) {
    const parent = table.related(model);
    const naming = newRows.filter(({ proposed }) => fields.every((one) => proposed[one] !== null));
    const given = fields.filter((field) => naming.some(({ values }) => field in values));
    // A closed model's foreign key may still be filled by the schema, or by an extension.
    if (given.length || (naming.length && hasRule(access.setup.rules, parent)))
      conditions.push(await allowedParents(rows, relation, parent, given));
  }
  return all(...conditions);
}

async function unseenRule({ access, table }: Rows): Promise<Condition> {
  if (keyFor(access.setup.rules, table, "create") === "create")
    return conditionOf(table, await access.creatable(table));
  throw new TypeError(
    `${table.name}: \`mayLeave\` on a create needs a \`create\` in the model's rule, to say who may make such a row.`,
  );
}
