import { expect, test } from "vitest";
import { unescapeText } from "./escape.ts";

test("empty text is read from ~empty, and never from nothing", () => {
  expect(unescapeText("~empty", 0)).toBe("");
  expect(unescapeText("", 0)).toBeUndefined();
});
