import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { HIDDEN_FIELD_PREFIX } from "../core/form-fields.ts";
import { attributes, join, nfc, nullify, split, squish, strip, upcase } from "./index.ts";

const { parse } = attributes({
  normalize: { sku: [strip, upcase], title: [squish, nullify], price: [nullify] },
  defaults: { price: "0" },
});
const person = attributes({
  virtual: { name: split(["first", "last"]) },
  derived: { slug: join(["first", "last"]) },
});
const anything = z.unknown();
const nothing = z.never("No");

function form(...entries: [string, string | File][]): FormData {
  const data = new FormData();
  for (const [name, value] of entries) data.append(name, value);
  return data;
}

test.each([
  ["zod", z.object({ sku: z.string().min(2, "Short"), price: z.string().transform(Number) })],
  [
    "valibot",
    v.object({
      sku: v.pipe(v.string(), v.minLength(2, "Short")),
      price: v.pipe(v.string(), v.transform(Number)),
    }),
  ],
])("%s gives the data, or errors with what was typed", async (_name, schema) => {
  expect(await parse(form(["sku", " mug-01 "], ["extra", "x"]), schema)).toEqual({
    ok: true,
    data: { sku: "MUG-01", price: 0 },
  });
  expect(await parse(form(["sku", " m "], ["price", ""]), schema)).toStrictEqual({
    ok: false,
    errors: { sku: ["Short"] },
    values: { sku: " m ", price: "" },
  });
});

test("waits for an asynchronous schema", async () => {
  const schema = z.object({ sku: z.string().refine(async () => false, "Taken") });
  expect(await parse({ sku: "a" }, schema)).toMatchObject({ errors: { sku: ["Taken"] } });
});

test("files the errors of a list under its field, once, and the rest under $form", async () => {
  const schema = z.strictObject({ tags: z.array(z.string().min(2, "Short")) }, "Unknown");
  expect(await parse({ tags: ["a", "b"] }, schema)).toMatchObject({
    errors: { tags: ["Short"], $form: ["Unknown"] },
  });
});

test("skips hidden fields", async () => {
  const data = form(
    ["$ACTION_ID_1", ""],
    [`${HIDDEN_FIELD_PREFIX}Product`, "7"],
    ["$identity", "P"],
  );
  expect(await parse(data, anything)).toEqual({ ok: true, data: { price: "0" } });
  expect(await parse(Object.fromEntries(data), nothing)).toHaveProperty("values", {});
});

test("makes lists of repeated names and of the named fields", async () => {
  const data = new URLSearchParams("a=1&a=2&a=3&b=1&c=1");
  const options = { update: true, lists: ["c", "d"] };
  expect(await parse(data, anything, options)).toHaveProperty("data", {
    a: ["1", "2", "3"],
    b: "1",
    c: ["1"],
    d: [],
  });
  expect(await parse({ c: "1" }, anything, options)).toHaveProperty("data", { c: ["1"] });
});

test("an empty box takes the default on a create only, and null stays", async () => {
  expect(await parse(form(["price", " "], ["sku", ""]), anything)).toHaveProperty("data", {
    price: "0",
    sku: "",
  });
  expect(await parse(form(["price", ""]), anything, { update: true })).toHaveProperty("data", {
    price: null,
  });
  expect(await parse({ price: null }, anything)).toHaveProperty("data", { price: null });
});

test("a textarea's line breaks are line feeds", async () => {
  expect(await parse(form(["body", "a\r\nb"]), anything)).toHaveProperty("data.body", "a\nb");
});

test("files reach the schema but not the values, and an empty file input is absent", async () => {
  const data = form(["photo", new File(["x"], "a.png")], ["manual", new File([], "")]);
  expect(await parse(data, anything)).toHaveProperty("data", {
    photo: expect.any(File),
    price: "0",
  });
  expect(await parse(data, nothing)).toHaveProperty("values", {});
});

test("an object's values are made fit to send", async () => {
  const nested: Record<string, unknown> = Object.assign(Object.create(null), {
    at: new Date(0),
    run() {},
    list: [1, new Blob([])],
  });
  nested.self = nested;
  expect(await parse({ nested }, nothing)).toStrictEqual({
    ok: false,
    errors: { $form: ["No"] },
    values: { nested: { at: new Date(0), list: [1] } },
  });
});

test("the names of Object's members are harmless", async () => {
  const data = form(
    ["__proto__", "a"],
    ["__proto__", "b"],
    ["constructor", "c"],
    ["toString", "d"],
  );
  const result = await parse(data, z.object({ constructor: nothing, toString: nothing }));
  expect(JSON.stringify(result)).toBe(
    '{"ok":false,"errors":{"constructor":["No"],"toString":["No"]},"values":{"constructor":"c","toString":"d"}}',
  );
});

test.each([null, "text", [[]]])("%j is a form error", async (input) => {
  expect(await parse(input as object, anything)).toEqual({
    ok: false,
    errors: { $form: ["Expected a form or an object."] },
    values: {},
  });
});

test("a virtual field gets the errors of those it filled", async () => {
  expect(
    await person.parse(form(["name", "Paul"]), z.object({ last: z.string("Needed") })),
  ).toEqual({
    ok: false,
    errors: { last: ["Needed"], name: ["Needed"] },
    values: { name: "Paul" },
  });
});

test("a form cannot set a derived field", async () => {
  expect(await person.parse(form(["slug", "x"]), anything, { update: true })).toHaveProperty(
    "data",
    {},
  );
});

test("a missing source on an update is a field error", async () => {
  expect(await person.parse(form(["first", "Paul"]), anything, { update: true })).toMatchObject({
    errors: { last: [expect.stringContaining('lacks "last"')] },
  });
});

test("a letter with more accents than nfc takes is an error on its field", async () => {
  const { parse } = attributes({ normalize: { name: [nfc] } });
  const withMarks = (count) => ({ name: `a${"\u0301".repeat(count)}${"\u0323".repeat(count)}` });
  const schema = z.object({ name: z.string() });
  expect(await parse(withMarks(127), schema)).toMatchObject({ ok: true });
  expect((await parse(withMarks(50_000), schema)).errors).toEqual({
    name: ['"name": A letter has more than 255 accents or other marks.'],
  });
});

test("after a failure, each box that was not ticked is there as an empty text", async () => {
  const schema = z.object({
    name: z.string().min(1),
    note: z.string().optional(),
    active: z.coerce.boolean(),
    ticked: z.coerce.boolean(),
    tags: z.array(z.string()).default([]),
    mail: z.object({ weekly: z.stringbool().optional() }).optional(),
  });
  const { values } = await attributes({}).parse(new URLSearchParams("name=&ticked=on"), schema);
  expect(values).toEqual({ name: "", ticked: "on", active: "", tags: "", "mail.weekly": "" });
  expect((await attributes({}).parse({ name: "" }, schema)).values).toEqual({ name: "" });
});
