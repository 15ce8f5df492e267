import { all } from "@prisma/orm-postgres/orm-client";
import type { AnyExpression } from "@prisma/orm-postgres/relational-core/ast";
import { describe, present } from "../../core/errors.ts";
import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import { memoized } from "../../core/memoized.ts";
import { complementOf } from "../../engine/hidden/complement.ts";
import { checkWhere } from "../../model/arguments.ts";
import { tableOfRelation, takenApart } from "../../store/conditions.ts";
import {
  anyOf,
  combined,
  type AppFilter,
  type Condition,
  type Filter,
} from "../../store/filter.ts";
import type { Table } from "../../store/table/table.ts";
import {
  aliasOfRow,
  aliasOfRows,
  collectionOf,
  type RowCallback,
  type Session,
} from "../client.ts";
import { placeOf } from "../contract/tables.ts";
import { filterSql } from "../sql/filter.ts";
import {
  overWholeMillisecond,
  enclosed,
  fieldsReadBy,
  leafTest,
  readsAnotherRow,
} from "../sql/leaves.ts";
import { sql, type Aliased, type Sql } from "../sql/sql.ts";

// From a Prisma 8 filter to the engine's tests. The filter's function runs once, on Prisma's own
// row, and its calls of `some`, `none` and `every` are noted as it goes.

/**
 * In SQL a condition is true, false or unknown. This gives the rows for which it has one of the
 * first two outcomes, or with `isComplement` all the other rows.
 */
type Outcomes = (outcome: boolean, isComplement: boolean) => Condition;

/** What the nodes that reach other rows mean, and of which row they say it. Prisma has turned them into subqueries. */
const meanings = /* @__PURE__ */ new WeakMap<object, { alias: string; outcomes: Outcomes }>();

/** An app's filter, checked. `label` says where it came from. */
export function filterOfApp(session: Session, table: Table, given: unknown, label: string): Filter {
  if (typeof given !== "function" && !isPlainObject(given))
    throw new TypeError(
      `${table.name}: ${label} gave ${describe(given)}. Give a function of the row, an object of values, {} for every row, or null for none.`,
    );
  if (typeof given === "function") return whole(outcomesOfFilter(session, table, given), true);
  checkWhere(table.name, given, label);
  return !Object.keys(given).length || whole(outcomesOfFilter(session, table, given), true);
}

/** The way back: a function that Prisma's own `where` takes, and that an app's filter may call. */
export function filterForApp(table: Table, filter: Filter): RowCallback<Sql> {
  return (row) => {
    const alias = aliasOfRow(table, row);
    const node = filterSql({ table, alias }, filter);
    const outcomes: Outcomes = (outcome, isComplement) =>
      outcome === isComplement ? complementOf(table, takenApart(filter)) : takenApart(filter);
    meanings.set(node, { alias, outcomes });
    return node;
  };
}

function whole(outcomes: Outcomes, outcome: boolean, isComplement = false): AppFilter {
  const takeApart = memoized((isNegated: boolean) => outcomes(outcome, isComplement !== isNegated));
  return { kind: "app", given: undefined, takeApart };
}

function outcomesOfFilter(session: Session, table: Table, given: object): Outcomes {
  const rows = collectionOf(session, table);
  if (typeof given === "function")
    return capturing(session, table, given, (call) => rows.where(call)).outcomes;
  // An object is given no row, so a column among its values is that of an outer one.
  if (Object.values(given).some((value) => typeof Object(value).buildAst === "function"))
    throw readsAnotherRow(table);
  const [parts, alias] = [rows.where(given).state.filters, aliasOfRows(rows)];
  return joinedOutcomes(
    true,
    parts.map((part) => outcomesOf({ table, alias }, part)),
  );
}

/** Has Prisma call a filter's function, through `run`, and reads what it returns. */
function capturing<Result>(
  session: Session,
  table: Table,
  filter: Function,
  run: (call: RowCallback<unknown>) => Result,
) {
  let outcomes: Outcomes | undefined;
  const result = run((row, tools) => {
    const returned: unknown = filter(notingRelations(session, table, row), tools);
    const node = nodeOf(returned);
    // Prisma says what is wrong with anything else.
    if (!node) return returned;
    outcomes = outcomesOf({ table, alias: aliasOfRow(table, row) }, node);
    return all();
  });
  return { result, outcomes: present(outcomes) };
}

function nodeOf(condition: unknown): AnyExpression | undefined {
  const given: { buildAst?(): Sql; toWhereExpr?(): Sql; accept?: unknown } = Object(condition);
  return given.buildAst?.() ?? given.toWhereExpr?.() ?? (given.accept ? Object(given) : undefined);
}

function notingRelations(session: Session, table: Table, row: Fields): Fields {
  return new Proxy(row, {
    get(_, name: string) {
      if (!own(table.relations, name)) {
        const { to } = own(placeOf(table).inContract.relations, name) ?? {};
        if (to)
          throw new TypeError(
            `${table.name}: a filter can't test "${name}", since ${to.model} is left out. \`to-param generate\` says why.`,
          );
        return row[name];
      }
      const related = tableOfRelation(table, { name });
      const noting =
        (quantifier: string) =>
        (...given: unknown[]) => {
          const call = (...filter: unknown[]): object => Object(row[name])[quantifier](...filter);
          const [filter = {}] = given;
          const { result, outcomes } =
            typeof filter === "function"
              ? capturing(session, related, filter, call)
              : {
                  result: call(...given),
                  outcomes: outcomesOfFilter(session, related, Object(filter)),
                };
          meanings.set(result, {
            alias: aliasOfRow(table, row),
            outcomes: relationOutcomes(table, name, quantifier, outcomes),
          });
          return result;
        };
      return { some: noting("some"), none: noting("none"), every: noting("every") };
    },
  });
}

function outcomesOf(source: Aliased, node: AnyExpression): Outcomes {
  const known = meanings.get(node);
  if (known && known.alias !== source.alias)
    throw readsAnotherRow(source.table, "tests a relation of an outer row");
  if (known) return known.outcomes;
  if (node.kind === "and" || node.kind === "or")
    return joinedOutcomes(
      node.kind === "and",
      node.exprs.map((part) => outcomesOf(source, part)),
    );
  if (node.kind === "not") {
    const inside = outcomesOf(source, node.expr);
    return (outcome, isComplement) => inside(!outcome, isComplement);
  }
  const reads = fieldsReadBy(source, node);
  const leaf = overWholeMillisecond(source, node, reads);
  return (outcome, isComplement) =>
    leafTest(source, outcome ? leaf : sql`NOT ${enclosed(leaf)}`, reads, isComplement);
}

function joinedOutcomes(isAnd: boolean, parts: readonly Outcomes[]): Outcomes {
  return (outcome, isComplement) =>
    combined(
      (isAnd === outcome) !== isComplement ? "all" : "any",
      parts.map((part) => part(outcome, isComplement)),
    );
}

/** Each quantifier asks whether a row exists, which is never unknown. `every` asks for one that fails. */
function relationOutcomes(
  table: Table,
  name: string,
  quantifier: string,
  inside: Outcomes,
): Outcomes {
  const sought = quantifier !== "every";
  const filter = whole(inside, sought);
  return (outcome, isComplement) => {
    const exists = ((quantifier === "some") === outcome) !== isComplement;
    if (table.relations[name]?.list)
      return { kind: "list", name, quantifier: exists ? "some" : "none", filter, isNegated: false };
    if (exists) return { kind: "related", name, filter };
    const others = whole(inside, sought, true);
    return anyOf(
      { kind: "unrelated", name, inPlaceOf: filter },
      takenApart(others) !== false && { kind: "related", name, filter: others },
    );
  };
}
