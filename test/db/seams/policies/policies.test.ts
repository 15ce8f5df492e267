import fc from "fast-check";
import { resource } from "to-param/next";
import { afterAll, expect, test } from "vitest";
import { isFullSweep } from "../../../support/sweep.ts";
import { inNewDatabase } from "../../support/own-schema.ts";
import { PRISMA_8 } from "../../support/suite.ts";
import { startOracle } from "./oracle.ts";
import { ruleDraws, rulesOf } from "./rules.ts";
import { calls, keyOf, MODELS, NAMES, SHAPES, worlds } from "./tables.ts";

// The same rules are given to the library as filters, and to PostgreSQL as policies. Every call must
// get the same answer from both, and leave the same rows.

const oracle = await startOracle();
afterAll(() => oracle.close());

const DRAWS = isFullSweep ? 100 : 60;
const cases = fc.sample(
  fc.noBias(fc.tuple(worlds, ruleDraws, fc.array(calls, { minLength: 25, maxLength: 25 }))),
  { seed: 30, numRuns: DRAWS },
);

const reasonOf = (error) => (error.name === "WriteError" ? error.reason : Promise.reject(error));

function answerTo(rows, { model, kind, row, data, rows: several }) {
  const keys = several?.map((one) => keyOf(model, one));
  const ok = () => "ok";
  const asked = {
    read: () => rows.all(),
    update: () => rows.update(keyOf(model, row), data).then(ok),
    delete: () => rows.delete(keyOf(model, row)).then(ok),
    updateMany: () => rows.updateMany(keys, data).then(({ count }) => count),
  }[kind];
  return (asked?.() ?? rows[kind](several ?? row).then(ok)).catch(reasonOf);
}

/** Both must refuse such a call, and may find another of its faults first. */
const asRefused = (answer) => (typeof answer === "string" && answer !== "ok" ? "refused" : answer);

inNewDatabase(["SQLite", "PostgreSQL", "MariaDB", PRISMA_8], "policies", MODELS, (app) => {
  const rowsOf = (model) =>
    app.db[model].findMany({ orderBy: SHAPES[model].key.map((field) => ({ [field]: "asc" })) });

  async function reset(world) {
    await app.db.task.updateMany({ data: { parentId: null } });
    for (const model of NAMES.toReversed()) await app.db[model].deleteMany();
    for (const model of NAMES) await app.db[model].createMany({ data: world[model] });
  }

  /** Whether the call may have two faults that the two look for in different orders. */
  async function mayHaveTwoFaults({ model, kind, row, rows }, draw) {
    if (rows) return true;
    if (kind !== "create" && kind !== "upsert") return false;
    const where = keyOf(model, row);
    if (!(await app.db[model].count({ where }))) return false;
    // A policy takes the stored row's children for the new one's. The library asks about a prefix
    // after the insert, which a taken key has stopped by then.
    const OR = Object.keys(SHAPES[model].lists).map((list) => ({ [list]: { some: {} } }));
    const hasChildren = (await app.db[model].count({ where: { ...where, OR } })) > 0;
    return hasChildren || JSON.stringify(draw[model]).includes("startsWith");
  }

  test("the library agrees with row-level security, and `can` with the write", async () => {
    const seen = new Set();
    for (const [world, draw, drawnCalls] of cases) {
      await Promise.all([reset(world), oracle.reset(world, draw)]);
      const find = app.finders(app.db, rulesOf(draw));
      for (const call of drawnCalls) {
        const { model, kind, row } = call;
        const rows = resource(app.ids[model[0].toUpperCase() + model.slice(1)], find[model]());
        const isAsked = kind === "update" || kind === "delete";
        const can = isAsked && (await rows.can(kind, keyOf(model, row)));
        const comparable = (await mayHaveTwoFaults(call, draw)) ? asRefused : (answer) => answer;
        const ours = await answerTo(rows, call);
        const theirs = await oracle.answerTo(call);

        // The call and the rules are on both sides, so that a failure shows them.
        const asked = JSON.stringify({ call, draw });
        expect([asked, comparable(ours), can, await rowsOf(model)]).toEqual([
          asked,
          comparable(theirs),
          isAsked && theirs !== "not-found",
          await oracle.rowsOf(model),
        ]);
        seen.add(`${kind} ${typeof theirs === "string" ? theirs : "ok"}`);
      }
    }
    const writes = ["create", "createMany", "upsert", "upsertMany", "update"];
    expect([...seen]).toEqual(
      expect.arrayContaining([
        ...writes.flatMap((kind) => [`${kind} ok`, `${kind} invalid`]),
        "delete ok",
        "delete not-found",
        "update not-found",
        "upsert not-found",
        "upsert taken",
      ]),
    );
  });
});
