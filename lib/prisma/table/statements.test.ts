import fc from "fast-check";
import { expect, test } from "vitest";
import { evenChunks } from "../../core/chunks.ts";
import { columnFor } from "../../store/table/column.ts";
import { distinctKeys } from "../../store/table/key-map.ts";
import { statementsFor } from "./statements.ts";

const schema = {
  models: { Pair: { columns: { a: { kind: "string", nullable: true }, b: { kind: "int" } } } },
};
const columns = ["a", "b"].map((field) => columnFor(schema, "Pair", field));
const seeded = { seed: 1, numRuns: 200 };

test("chunks keep the order, are as few as can be, and differ by one item at most", () => {
  fc.assert(
    fc.property(fc.nat(500), fc.integer({ min: 1, max: 60 }), (length, longest) => {
      const items = Array.from({ length }, (_, at) => at);
      const chunks = evenChunks(items, longest);
      const lengths = chunks.map((chunk) => chunk.length);
      expect(chunks.flat()).toEqual(items);
      expect(chunks).toHaveLength(Math.ceil(length / longest));
      expect(Math.max(...lengths)).toBeLessThanOrEqual(Math.min(longest, Math.min(...lengths) + 1));
    }),
    seeded,
  );
});

test("keys are distinct by their values, and null is not the text that spells it", () => {
  const keys = [null, "null", "~null", "", "1"].map((a) => [a, 1]);
  expect(distinctKeys(columns, [...keys, null, ...structuredClone(keys)])).toEqual(keys);
});

test("statements ask for each key once, within the limits", () => {
  const key = fc.tuple(fc.option(fc.nat(150).map(String)), fc.nat(150));
  const limit = fc.integer({ min: 10, max: 400 });
  const countIn = (filter) =>
    typeof filter === "object" && filter
      ? Object.values(filter).reduce((sum, value) => sum + countIn(value), 0)
      : 1;
  fc.assert(
    fc.property(fc.array(key, { size: "large" }), limit, limit, (given, parameters, most) => {
      const keys = distinctKeys(columns, given);
      const statements = statementsFor(columns, keys, { parameters, keys: most, arms: 50 });
      const asked = statements.flatMap((statement) => statement.keys);
      expect(asked.map(String).sort()).toEqual(keys.map(String).sort());
      for (const { keys, filter } of statements) {
        expect(keys.length).toBeLessThanOrEqual(most);
        expect(countIn(filter)).toBeLessThanOrEqual(parameters);
        expect(filter.OR?.length ?? 1).toBeLessThanOrEqual(50);
      }
    }),
    { ...seeded, numRuns: 50 },
  );
});
