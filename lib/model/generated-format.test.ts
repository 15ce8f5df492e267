import { expect, test } from "vitest";
import { identity, modelIdentity, part } from "../index.ts";
import { defineByKey } from "../prisma/index.ts";

const REFUSAL = "the generated code is for another version. Run `prisma generate`.";

// These are the calls that the generators before 0.2.0 wrote. They have no format number.

test("an identity with no format number is refused", () => {
  const key = identity("Store", { id: part.int() }, { delimiter: "_" });
  expect(() => modelIdentity(key, { id: key }, {}, {})).toThrow(REFUSAL);
  expect(() => modelIdentity(key, { id: key }, {}, {}, {})).toThrow(REFUSAL);
});

test("an extension with no format number is refused", () => {
  expect(() => defineByKey({ provider: "sqlite", enums: {}, models: {} })).toThrow(REFUSAL);
});
