import fc from "fast-check";
import { expect, test } from "vitest";
import { seeded, text } from "../../test/support/arbitraries.ts";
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

test("domClass, fromDomId and domTarget need no type name either", () => {
  const Customer = identity("Customer", { name: part.string() });
  const helpers = recordHelpers([Customer]);
  const ann = Customer.tag({ name: "ann" });
  expect([helpers.domClass(ann, "edit"), helpers.domTarget(ann, "first name", 2)]).toEqual([
    "edit_customer",
    "customer_ann_first--20name_2",
  ]);
  expect(["customer_ann", "other_ann"].map((id) => helpers.fromDomId(id))).toEqual([ann, null]);

  const item = fc.oneof(
    text,
    fc.string({ unit: "binary" }),
    fc.integer(),
    fc.double(),
    text.map((name) => Customer.tag({ name })),
  );
  fc.assert(
    fc.property(fc.array(item, { maxLength: 4 }), (items) => {
      expect(helpers.domTarget(...items)).toMatch(/^(?:[a-zA-Z_]|--)[\w-]*$/);
    }),
    seeded,
  );
});
