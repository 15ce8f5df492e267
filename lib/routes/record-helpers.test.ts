import { expect, test } from "vitest";
import { identity, part, recordHelpers, route } from "../index.ts";

const Product = identity(
  "Product",
  { storeId: part.int(), sku: part.string() },
  { delimiter: "_" },
);
const Store = identity("Store", { id: part.int() });
const helpers = recordHelpers([route("/p/[id]", Product), Store]);
const mug = { $identity: "Product", storeId: 7, sku: "MUG-01" };
const store = { $identity: "Store", id: 7 };

test("helpers find the identity from the tag", () => {
  expect(helpers.toKey(mug)).toEqual([7, "MUG-01"]);
  expect(helpers.toParam(store)).toBe("7");
  expect(helpers.domId(mug, "edit")).toBe("edit_product_7_MUG-01");
  expect(helpers.pathFor(mug, { anchor: store })).toBe("/p/7_MUG-01#store_7");
});

test("a global param names its kind", () => {
  expect(helpers.toGlobalParam(mug)).toBe("product--7_MUG-01");
  expect(helpers.fromGlobalParam("product--7_MUG-01")).toEqual(mug);
});

test.each(["user--1", "store--07", "store--", "store", "constructor--1", 7, null])(
  "%j names nothing that is listed",
  (globalParam) => expect(helpers.fromGlobalParam(globalParam)).toBeNull(),
);

test("errors say what is missing", () => {
  expect(() => helpers.domId({ id: 7 })).toThrow("an object has no $identity");
  expect(() => helpers.pathFor(store)).toThrow("Store: recordHelpers() was given no route");
  expect(() => recordHelpers([Store, identity("STORE", Store.parts)])).toThrow(
    "share the DOM name",
  );
});
