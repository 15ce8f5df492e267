import { AnyNull, DbNull, JsonNull, skip } from "@prisma/client/runtime/client";
import { expect, test } from "vitest";
import { isNullOfJson, isSkip, withoutSkips } from "./skip.ts";

test("Prisma's skip is told from a value", () => {
  expect([skip, {}, null, "skip"].map(isSkip)).toEqual([true, false, false, false]);
  const columns = { views: { kind: "int" }, title: { kind: "string" } };
  const data = { title: skip, views: { set: skip, increment: 1 } };
  expect(withoutSkips({ columns }, data)).toEqual({ views: { increment: 1 } });
});

test("the two nulls that a Json column can be given are told from its values", () => {
  expect([DbNull, JsonNull].map(isNullOfJson)).toEqual([true, true]);
  expect([AnyNull, "Prisma.DbNull", {}, []].some(isNullOfJson)).toBe(false);
});
