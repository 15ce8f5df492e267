import fc from "fast-check";
import { NAMES, SHAPES } from "./tables.ts";

// A drawn condition is said twice: as a Prisma filter, and as a function from a row's alias to SQL.

export const literal = (value) => (typeof value === "string" ? `'${value}'` : String(value));

export const joinOf = (on, inner, outer) =>
  Object.entries(on)
    .map(([there, here]) => `${inner}."${there}" = ${outer}."${String(here)}"`)
    .join(" AND ");

function ofColumn(field, values) {
  const known = values.filter((value) => value !== null);
  const test = (given, sql) => ({
    filter: { [field]: given },
    sql: (row) => `${row}."${field}" ${sql}`,
  });
  return fc.oneof(
    values.map((value) => test(value, value === null ? "IS NULL" : `= ${literal(value)}`)),
    values.map((value) =>
      test({ not: value }, value === null ? "IS NOT NULL" : `<> ${literal(value)}`),
    ),
    fc.tuple(known, known).map((both) => test({ in: both }, `IN (${both.map(literal).join()})`)),
    field === "name"
      ? fc.constant(test({ startsWith: "a" }, "LIKE 'a%'"))
      : known.map((value) => test({ lte: value }, `<= ${value}`)),
  );
}

function ofParent(name, { model, on }, depth) {
  return conditions(model, depth).map(({ filter, sql }) => ({
    filter: { [name]: { is: filter } },
    sql(row) {
      const from = `FROM ${model} ${row}x WHERE ${joinOf(on, `${row}x`, row)}`;
      return `CASE WHEN EXISTS (SELECT ${from}) THEN (SELECT ${sql(`${row}x`)} ${from}) ELSE false END`;
    },
  }));
}

function ofList(name, { model, on }, depth) {
  const quantifiers = fc.constantFrom("some", "some", "none", "every");
  return fc.tuple(quantifiers, conditions(model, depth)).map(([quantifier, { filter, sql }]) => ({
    filter: { [name]: { [quantifier]: filter } },
    sql(row) {
      const test = `${quantifier === "every" ? "NOT" : ""} (${sql(`${row}x`)})`;
      const found = `EXISTS (SELECT FROM ${model} ${row}x WHERE ${joinOf(on, `${row}x`, row)} AND ${test})`;
      return quantifier === "some" ? found : `NOT ${found}`;
    },
  }));
}

const joined = (word, parts) => ({
  filter: { [word]: parts.map(({ filter }) => filter) },
  sql: (row) => parts.map(({ sql }) => `(${sql(row)})`).join(` ${word} `),
});

const drawn = new Map();

function conditions(model, depth) {
  const name = `${model} ${depth}`;
  if (!drawn.has(name)) drawn.set(name, newConditions(model, depth));
  return drawn.get(name);
}

function newConditions(model, depth) {
  const { values, parents, lists } = SHAPES[model];
  const column = fc.oneof(...Object.entries(values).map((entry) => ofColumn(...entry)));
  if (!depth) return column;
  const inner = conditions(model, depth - 1);
  const relations = [
    ...Object.entries(parents).map(([name, to]) => ofParent(name, to, depth - 1)),
    ...Object.entries(lists).map(([name, to]) => ofList(name, to, depth - 1)),
  ];
  return fc.oneof(
    { arbitrary: fc.oneof(...relations), weight: 4 },
    { arbitrary: fc.tuple(inner, inner).map((parts) => joined("OR", parts)), weight: 4 },
    fc.tuple(inner, inner).map((parts) => joined("AND", parts)),
    {
      arbitrary: inner.map(({ filter, sql }) => ({
        filter: { NOT: filter },
        sql: (row) => `NOT (${sql(row)})`,
      })),
      weight: 2,
    },
  );
}

const EVERY_ROW = { filter: {}, sql: () => "true" };
const INHERITED = { member: "org", project: "org", task: "project" };
const WRITE_KEYS = ["write", "create", "update", "delete"];

function rulesOn(model) {
  const deep = conditions(model, 3);
  const seldom = fc.oneof(deep, { arbitrary: fc.constant(undefined), weight: 2 });
  return fc.record({
    through: fc.constantFrom(undefined, INHERITED[model]),
    where: fc.oneof(deep, fc.constant(EVERY_ROW)),
    ...Object.fromEntries(WRITE_KEYS.map((key) => [key, seldom])),
  });
}

export const ruleDraws = fc.record(Object.fromEntries(NAMES.map((one) => [one, rulesOn(one)])));

/** The draw as `finders` takes it. */
export function rulesOf(draw) {
  function ruleOf({ through, ...keys }) {
    const stated = Object.entries(keys).filter(([, condition]) => condition);
    const functions = stated.map(([key, { filter }]) => [key, () => filter]);
    return { ...(through && { through }), ...Object.fromEntries(functions) };
  }
  return Object.fromEntries(NAMES.map((model) => [model, ruleOf(draw[model])]));
}
