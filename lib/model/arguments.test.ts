import { AnyNull, DbNull, Decimal, JsonNull, skip } from "@prisma/client/runtime/client";
import { expect, test } from "vitest";
import { checkWhere } from "./arguments.ts";

const decimalLike = { d: [1], e: 0, s: 1, toFixed: () => "1" };

test.each([
  AnyNull,
  DbNull,
  JsonNull,
  skip,
  new Decimal("1.5"),
  decimalLike,
  new Date(0),
  new Uint8Array(1),
  1n,
  null,
])("a filter may hold a value that Prisma takes: %#", (value) => {
  expect(() =>
    checkWhere("Order", { total: { equals: value }, OR: [{ total: value }] }),
  ).not.toThrow();
});

test("a promise or a function in a filter is named by its path", () => {
  expect(() => checkWhere("Order", { OR: [{ store: Promise.resolve({}) }] })).toThrow(
    "Order: where.OR.0.store is a promise, which is no condition. Put `await` before it.",
  );
  expect(() => checkWhere("Order", { store: () => ({}) }, "the rule")).toThrow(
    "Order: the rule.store is a function",
  );
});
