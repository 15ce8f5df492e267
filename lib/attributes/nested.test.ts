import * as v from "valibot";
import { expect, test } from "vitest";
import { z } from "zod";
import { mutation } from "../next/index.ts";
import { attributes, strip } from "./index.ts";

const { parse } = attributes({ normalize: { name: [strip] }, defaults: { address: {} } });
const read = (query, schema = z.unknown(), options = {}) =>
  parse(new URLSearchParams(query), schema, { update: true, ...options });

test.each([
  ["address.city=a&address[zip]=1&name=+b", { address: { city: "a", zip: "1" }, name: "b" }],
  ["items[1].name=b&items.0.name=a", { items: [{ name: "a" }, { name: "b" }] }],
  ["a[0][1]=x&tags[]=y&b.c=1&b.c=2", { a: [[undefined, "x"]], tags: ["y"], b: { c: ["1", "2"] } }],
  ["hosts[a.test]=1&n[01]=2", { hosts: { "a.test": "1" }, n: { "01": "2" } }],
  ["a..b=1&[c]=2&d[=3&0=4", { "a..b": "1", "[c]": "2", "d[": "3", 0: "4" }],
])("%s is read as %j", async (query, data) => {
  expect(await read(query)).toEqual({ ok: true, data });
});

test("`lists` names nested fields in either spelling", async () => {
  const lists = ["items", "a.one", "a.none"];
  expect((await read("items[0].n=1&a[one]=x", z.unknown(), { lists })).data).toEqual({
    items: [{ n: "1" }],
    a: { one: ["x"], none: [] },
  });
});

test("no name reaches a prototype", async () => {
  const { data } = await read("__proto__.x=1&a[__proto__][x]=1&constructor.prototype.x=__proto__");
  expect(JSON.stringify(data)).toBe('{"constructor":{"prototype":{"x":"__proto__"}}}');
  expect({}.x).toBeUndefined();
});

test.each([
  ["zod", z.object({ items: z.array(z.object({ name: z.string().min(1, "Empty") })) })],
  [
    "valibot",
    v.object({ items: v.array(v.object({ name: v.pipe(v.string(), v.minLength(1, "Empty")) })) }),
  ],
])("errors of %s have the form's own indexes, and values its own names", async (_, schema) => {
  expect(await read("items[0].name=a&items[5].name=", schema, { compact: true })).toEqual({
    ok: false,
    errors: { "items.5.name": ["Empty"] },
    values: { "items[0].name": "a", "items[5].name": "" },
  });
  const { errors } = await parse({ items: [{ name: "" }] }, schema);
  expect(errors).toEqual({ "items.0.name": ["Empty"] });
});

test.each([
  ["a=1&a.b=2", "a.b", "names that conflict"],
  ["a.b=2&a=1", "a", "names that conflict"],
  ["a.b=1&a[b]=2", "a.b", "names that conflict"],
  [`a${".b".repeat(10)}=1`, "$form", "at most 10 levels and 500 characters"],
  [`a.${"b".repeat(499)}=1`, "$form", "at most 10 levels and 500 characters"],
])("%s is refused", async (query, field, message) => {
  expect((await read(query)).errors).toEqual({ [field]: [expect.stringContaining(message)] });
});

test("names at the limits are read", async () => {
  expect((await read(`a${".b".repeat(9)}=1&c.${"d".repeat(498)}=1`)).ok).toBe(true);
});

/** A schema of a library that shows nothing of how it is built. */
const opaque = (schema) => ({ "~standard": { ...schema["~standard"], vendor: "other" } });
const inEachLibrary = (zod, valibot) => [
  ["zod", zod],
  ["valibot", valibot],
  ["an opaque schema like zod's", opaque(zod)],
  ["an opaque schema like valibot's", opaque(valibot)],
];

test("a nested name reaches an optional object", async () => {
  const schema = z.object({ address: z.object({ city: z.string() }).optional() });
  const result = await attributes({}).parse(new URLSearchParams("address.city=a"), schema);
  expect(result).toEqual({ ok: true, data: { address: { city: "a" } } });
});

test.each(
  inEachLibrary(
    z.object({ answers: z.array(z.string().optional()) }),
    v.object({ answers: v.array(v.optional(v.string())) }),
  ),
)("with %s a gap stays, unless `compact` closes it", async (_, schema) => {
  const query = "answers[2]=c&answers[0]=a";
  expect((await read(query, schema)).data).toStrictEqual({ answers: ["a", undefined, "c"] });
  expect((await read(query, schema, { compact: true })).data).toEqual({ answers: ["a", "c"] });
});

test.each(
  inEachLibrary(
    z.object({ answers: z.array(z.string("Needed")) }),
    v.object({ answers: v.array(v.string("Needed")) }),
  ),
)("with %s a gap that is not allowed is an error at its index", async (_, schema) => {
  expect((await read("answers[0]=a&answers[2]=c", schema)).errors).toEqual({
    "answers.1": ["Needed"],
  });
  expect((await read("answers[10000]=a", schema)).errors).toEqual({
    answers: ["An index may be at most 9999."],
  });
});

test("indexes and gaps have limits, which `compact` needs none of", async () => {
  expect((await read("a[9999]=x")).data.a).toHaveLength(10_000);
  expect((await read(`a[${"9".repeat(30)}]=x`)).errors).toEqual({
    a: ["An index may be at most 9999."],
  });
  expect((await read("a[9999]=x&b[2]=x")).errors).toEqual({
    b: ["A form's lists may skip at most 10000 indexes."],
  });
  const { data } = await read("items[999999999]=b&items[10]=a", z.unknown(), { compact: true });
  expect(data).toEqual({ items: ["a", "b"] });
});

test.each(
  inEachLibrary(
    z.object({ qty: z.record(z.string(), z.string().min(1, "Empty")) }),
    v.object({ qty: v.record(v.string(), v.pipe(v.string(), v.minLength(1, "Empty"))) }),
  ),
)("with %s numbered names fill a record", async (_, schema) => {
  expect((await read("qty[17]=1&qty[42]=5", schema)).data).toEqual({ qty: { 17: "1", 42: "5" } });
  expect((await read("qty[17]=1&qty[42]=", schema)).errors).toEqual({ "qty.42": ["Empty"] });
});

test.each([
  ["zod", (schema) => schema],
  ["an opaque schema", opaque],
])("with %s a record takes any number, also in a list and under `compact`", async (_, wrap) => {
  const schema = wrap(
    z.object({ rows: z.array(z.object({ qty: z.record(z.string(), z.string()) })) }),
  );
  for (const compact of [false, true]) {
    expect(
      (await read("rows[0].qty[0]=1&rows[1].qty[5000000]=2", schema, { compact })).data,
    ).toEqual({
      rows: [{ qty: { 0: "1" } }, { qty: { 5_000_000: "2" } }],
    });
  }
});

test.each(
  inEachLibrary(
    z.object({
      "a.b": z.string().optional(),
      "tags[]": z.string(),
      c: z.object({ d: z.string() }),
    }),
    v.object({
      "a.b": v.optional(v.string()),
      "tags[]": v.string(),
      c: v.object({ d: v.string() }),
    }),
  ),
)("with %s a field that is named with dots or brackets keeps its name", async (_, schema) => {
  expect((await read("a.b=1&tags[]=2&c.d=3", schema, { update: false })).data).toEqual({
    "a.b": "1",
    "tags[]": "2",
    c: { d: "3" },
  });
});

test("an error in a repeated name is under that name, which is all that the form has", async () => {
  const schema = z.object({ tags: z.array(z.string().min(2, "Short")) });
  expect((await read("tags=ab&tags=c", schema)).errors).toEqual({ tags: ["Short"] });
  expect((await parse({ tags: ["ab", "c"] }, schema)).errors).toEqual({
    tags: ["Short"],
    "tags.1": ["Short"],
  });
});

test("a mutation reads nested names, and sends back no secret in any spelling", async () => {
  const input = z.object({ users: z.array(z.object({ name: z.string().min(2, "Short") })) });
  const secret = ["card", "users.password"];
  const save = mutation(
    { authorize: () => true, input, secret, reply: (all) => all },
    (data) => data.users,
  );
  const form = new FormData();
  for (const name of ["card[number]", "users[0].name", "users[0][password]"]) form.set(name, "a");
  expect(await save(form)).toEqual({
    ok: false,
    reason: "invalid",
    errors: { "users.0.name": ["Short"] },
    codes: { "users.0.name": ["invalid"] },
    values: { "users[0].name": "a" },
  });
  const { values } = await save({
    card: { number: 1 },
    users: [{ name: "a", password: "b" }, null],
  });
  expect(values).toEqual({ users: [{ name: "a" }, null] });
  form.set("users[0].name", "ab");
  expect(await save(form)).toEqual({ ok: true, data: [{ name: "ab" }] });
});
