import {
  WriteError,
  type Fields,
  type FinderContext,
  type Needs,
  type TakenKey,
  type WriteRequest,
} from "to-param/next";
import { keysOf, relationsOf } from "../contract.ts";
import { db } from "../db.ts";
import { allOf, equalTo, pick, queryOf, withParents, type Filter } from "./query.ts";
import { visible, type Rules } from "./rules.ts";

/** Each write is one statement that repeats the rule, so of two that race only one finds the row. */
export function writes(rules: Rules, model: string, needs: Needs) {
  const keyOf = (row: Fields) => equalTo(pick(row, keysOf(model)[0]?.fields ?? []));
  const allowed = (row: Fields, context: FinderContext) =>
    allOf(keyOf(row), visible(rules, model, context), equalTo(context.scope));

  const stillHaving = (unchanged: WriteRequest["unchanged"]) =>
    equalTo(unchanged && pick(unchanged.row, unchanged.fields));

  /** A foreign key that changes must name a row that the viewer may see, or may write if the rule inherits through it. */
  async function checkParents(tx: unknown, before: Fields, data: Fields, context: FinderContext) {
    const after = { ...before, ...data };
    for (const [name, { cardinality, to, on }] of Object.entries(relationsOf(model))) {
      const changed = on.localFields.filter((field) => after[field] !== before[field]);
      if (
        cardinality !== "N:1" ||
        !changed.length ||
        on.localFields.some((field) => after[field] === null)
      )
        continue;
      const key = Object.fromEntries(
        on.targetFields.map((field, at) => [field, after[on.localFields[at] ?? ""]]),
      );
      const rule = visible(rules, to.model, {
        ...context,
        intent: rules[model] === name ? "write" : "read",
      });
      if (
        !(await queryOf(tx, to.model)
          .where(allOf(equalTo(key), rule))
          .first())
      )
        throw new WriteError(model, "invalid", changed);
    }
  }

  async function refusal(tx: unknown, row: Fields, context: FinderContext) {
    const isThere = await queryOf(tx, model).where(allowed(row, context)).first();
    return new WriteError(model, isThere ? "stale" : "not-found");
  }

  return {
    update(
      row: Fields,
      given: Fields,
      { where, tx, mayLeave, unchanged }: WriteRequest,
      context: FinderContext,
    ) {
      const data = Object.fromEntries(
        Object.entries(given).filter(([, value]) => value !== undefined),
      );
      async function write(client: unknown): Promise<Fields> {
        const query = queryOf(client, model);
        const wanted = query.where(
          allOf(allowed(row, context), stillHaving(unchanged), where as Filter | undefined),
        );
        const before = await wanted.first();
        if (before) await checkParents(client, before, data, context);
        const [written] =
          before && Object.keys(data).length ? await wanted.updateAll(data) : [before];
        if (!written) throw await refusal(client, row, context);

        const after = await withParents(query, needs)
          .where(mayLeave ? keyOf(written) : allowed(written, context))
          .first();
        if (after) return after;
        throw new WriteError(model, "invalid", Object.keys(data));
      }
      return tx ? write(tx) : db.transaction(write);
    },

    async delete(row: Fields, { where, tx = db, unchanged }: WriteRequest, context: FinderContext) {
      const wanted = queryOf(tx, model).where(
        allOf(allowed(row, context), stillHaving(unchanged), where as Filter | undefined),
      );
      if (!(await wanted.deleteAndCount())) throw await refusal(tx, row, context);
    },
  };
}

export function takenKey(models: readonly string[], error: unknown): TakenKey | undefined {
  const { sqlState, constraint } = Object(error);
  if (sqlState !== "23505") return undefined;
  return {
    reason: "taken",
    fields: models.flatMap(keysOf).find((key) => key.constraint === constraint)?.fields ?? [],
  };
}
