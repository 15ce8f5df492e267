import { expect, test } from "vitest";
import { describeCondition, statedConditions } from "./index-conditions.ts";

const columns = {
  goneAt: { kind: "datetime", nullable: true, dbName: "gone_at" },
  active: { kind: "boolean" },
  name: { kind: "string" },
  state: { kind: "enum", enum: "State" },
  n: { kind: "int" },
};
const enums = { State: { dbName: "State", members: { OPEN: "open" } } };
const sql = (text) => `raw(${JSON.stringify(text)})`;

function conditionOf(where) {
  const text = `model A {\n id Int @id\n @@unique([n(sort: Desc), name], where: ${where}, map: "m")\n}`;
  const stated = statedConditions(text).get("A");
  expect(stated.map(({ key }) => key)).toEqual(["n_name"]);
  return describeCondition(stated, columns, enums);
}

test.each([
  ["{ goneAt: { not: null }, n: -3 }", [{ goneAt: { not: null } }, { n: -3 }]],
  ['{ name: "null", state: "OPEN" }', [{ name: "null" }, { state: "OPEN" }]],
  [sql('("gone_at" IS NOT NULL)'), [{ goneAt: { not: null } }]],
  [sql("(active AND (NOT active))"), [{ active: true }, { active: false }]],
  [sql("[active]=(1) and n <> 2"), [{ active: true }, { n: { not: 2 } }]],
  [sql("((name)::text = 'it''s (a) and b'::text)"), [{ name: "it's (a) and b" }]],
  [sql(`(state = 'open'::"State")`), [{ state: "OPEN" }]],
])("%s is a filter", (where, AND) => {
  expect(conditionOf(where)).toEqual({ filter: { AND } });
});

test.each([
  [sql("active OR n = 1"), ["active", "n"]],
  [sql("NOT (active AND n = 1)"), ["active", "n"]],
  [sql("(NOT active = true)"), ["active"]],
  [sql("(active AND n = 1) = false"), ["active", "n"]],
  [sql("(n = 1 AND active) = false"), ["n", "active"]],
  [sql("(n = 1 AND active) IS NULL"), ["n", "active"]],
  [sql("n BETWEEN 1 AND 2"), ["n"]],
  [sql("lower(name) = 'n'"), ["name"]],
  [sql("name = 'a' COLLATE NOCASE"), ["name"]],
  [sql("unknown IS NULL"), []],
  ['{ goneAt: "2024-01-01" }', ["goneAt"]],
])("%s is not, and only its fields are known", (where, reads) => {
  expect(conditionOf(where)).toEqual({ reads });
});

test("a key goes by its name, and a comment is not read", () => {
  const text = `model A {
    n Int @unique(where: { name: "x" }) // @unique(where: { n: 1 })
    @@unique([n, name], name: "pair", where: { name: "y" })
    @@unique([name])
  }`;
  expect(
    statedConditions(text)
      .get("A")
      .map(({ key }) => key),
  ).toEqual(["n", "pair"]);
});
