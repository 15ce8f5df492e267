import { PGlite } from "@electric-sql/pglite";
import { joinOf, literal } from "./rules.ts";
import { keyOf, NAMES, SHAPES, TABLES } from "./tables.ts";

// PostgreSQL, with the drawn rules as policies. A policy can't read its own table, so each calls a
// stable function of the tables' owner, which sees the rows as they were before the statement.

const PURPOSES = ["read", "write", "create", "update", "delete"];

function functionsOf(model, rule) {
  const { key, parents } = SHAPES[model];
  const stated = (purpose) => (purpose === "read" ? undefined : (rule[purpose] ?? rule.write));
  function parentAllows(name, purpose) {
    const isInherited = name === rule.through && purpose !== "read" && !stated(purpose);
    const { model: parent, on } = parents[name];
    return `EXISTS (SELECT FROM ${parent} p WHERE ${joinOf(on, "p", "r")} AND ${parent}_${isInherited ? "write" : "read"}(p))`;
  }
  const allows = (purpose) => [
    rule.where.sql("r"),
    stated(purpose)?.sql("r") ?? "true",
    rule.through ? parentAllows(rule.through, purpose) : "true",
  ];
  // The library is stricter than a bare rule here: a foreign key that is set must name a visible row.
  const namesAllowed = (purpose) =>
    Object.entries(parents).map(([name, { on }]) => {
      const columns = Object.values(on);
      const kept = [...key, ...columns].map((one) => `old."${one}" = r."${one}"`).join(" AND ");
      return [
        ...columns.map((one) => `r."${String(one)}" IS NULL`),
        purpose === "update" ? `EXISTS (SELECT FROM ${model} old WHERE ${kept})` : "false",
        parentAllows(name, purpose),
      ].join(" OR ");
    });
  const define = (name, parts) =>
    `CREATE OR REPLACE FUNCTION ${model}_${name}(r ${model}) RETURNS boolean STABLE SECURITY DEFINER
     LANGUAGE sql AS $$ SELECT (${["true", ...parts].join(") AND (")}) $$;`;
  return [
    ...PURPOSES.map((purpose) => define(purpose, allows(purpose))),
    ...["create", "update"].map((purpose) => define(`${purpose}_names`, namesAllowed(purpose))),
  ].join("\n");
}

const policiesOf = (model) => `
  ALTER TABLE ${model} ENABLE ROW LEVEL SECURITY;
  GRANT ALL ON ${model} TO viewer;
  CREATE POLICY reads ON ${model} FOR SELECT USING (${model}_read(${model}));
  CREATE POLICY creates ON ${model} FOR INSERT
    WITH CHECK (${model}_create(${model}) AND ${model}_create_names(${model}));
  CREATE POLICY updates ON ${model} FOR UPDATE USING (${model}_update(${model}))
    WITH CHECK (${model}_update(${model}) AND ${model}_update_names(${model}));
  CREATE POLICY deletes ON ${model} FOR DELETE USING (${model}_delete(${model}));`;

const assignments = (fields) =>
  Object.entries(fields).map(([field, value]) => `"${field}" = ${literal(value)}`);
const whereKey = (model, rows) =>
  `WHERE ${rows.map((row) => assignments(keyOf(model, row)).join(" AND ")).join(" OR ")}`;
const updating = (model, rows, data) =>
  `UPDATE ${model} SET ${assignments(data).join()} ${whereKey(model, rows)}`;

function inserting(model, rows) {
  const columns = Object.keys(SHAPES[model].values);
  const valuesOf = (row) => columns.map((one) => (one in row ? literal(row[one]) : "DEFAULT"));
  return `INSERT INTO ${model} ("${columns.join('", "')}") VALUES (${rows.map(valuesOf).join("), (")})`;
}

const REASONS = { 42501: "invalid", 23505: "taken" };

export async function startOracle() {
  const pg = await PGlite.create();
  await pg.exec(`${TABLES} CREATE ROLE viewer;`);
  let hasPolicies = false;
  const rowsOf = async (model) =>
    (await pg.query(`SELECT * FROM ${model} ORDER BY "${SHAPES[model].key.join('", "')}"`)).rows;
  const countOf = async (sql) => (await pg.query(sql)).affectedRows;
  const ofOne = async (sql) => ((await countOf(sql)) ? "ok" : "not-found");

  /** One statement, so that every row is judged against the tables as they were. */
  async function upsert(model, rows) {
    const steps = [];
    for (const row of rows) {
      const { rows: seen } = await pg.query(`SELECT FROM ${model} ${whereKey(model, [row])}`);
      steps.push(
        seen.length ? `${updating(model, [row], row)} RETURNING 1` : inserting(model, [row]),
      );
    }
    const updates = steps.flatMap((sql, at) => (sql.startsWith("UPDATE") ? `s${at}` : []));
    const named = steps.map((sql, at) => `s${at} AS (${sql})`);
    const { rows: all } = await pg.query(
      `WITH ${named.join()} SELECT FROM ${["(SELECT) one", ...updates].join()}`,
    );
    return all.length ? "ok" : "not-found";
  }

  const KINDS = {
    read: ({ model }) => rowsOf(model),
    create: ({ model, row }) => ofOne(inserting(model, [row])),
    createMany: ({ model, rows }) => ofOne(inserting(model, rows)),
    upsert: ({ model, row }) => upsert(model, [row]),
    upsertMany: ({ model, rows }) => upsert(model, rows),
    update: ({ model, row, data }) => ofOne(updating(model, [row], data)),
    updateMany: ({ model, rows, data }) => countOf(updating(model, rows, data)),
    delete: ({ model, row }) => ofOne(`DELETE FROM ${model} ${whereKey(model, [row])}`),
  };

  return {
    rowsOf,
    close: () => pg.close(),
    async reset(world, draw) {
      const filled = NAMES.map((model) => `${inserting(model, world[model])};`);
      const functions = NAMES.map((model) => functionsOf(model, draw[model]));
      const policies = hasPolicies ? [] : NAMES.map(policiesOf);
      hasPolicies = true;
      await pg.exec([`TRUNCATE ${NAMES.join()};`, ...filled, ...functions, ...policies].join("\n"));
    },
    /** What the call gives a viewer whom the policies bind. */
    async answerTo(call) {
      await pg.exec("BEGIN; SET LOCAL ROLE viewer");
      const answer = await KINDS[call.kind](call).catch(
        (error) => REASONS[error.code] ?? Promise.reject(error),
      );
      await pg.exec(answer === "not-found" ? "ROLLBACK" : "COMMIT");
      return answer;
    },
  };
}
