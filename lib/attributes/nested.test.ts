import * as v from "valibot";
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { mutation } from "../next/index.ts";
import { attributes, strip } from "./index.ts";

const { parse } = attributes({ normalize: { name: [strip] }, defaults: { address: {} } });
const read = (query, schema = z.unknown(), options = {}) =>
  parse(new URLSearchParams(query), schema, { nested: true, update: true, ...options });

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test.each([
  ["address.city=a&address[zip]=1&name=+b", { address: { city: "a", zip: "1" }, name: "b" }],
  ["items[1].name=b&items.0.name=a", { items: [{ name: "a" }, { name: "b" }] }],
  ["items[999999999]=b&items[10]=a", { items: ["a", "b"] }],
  ["a[0][1]=x&tags[]=y&b.c=1&b.c=2", { a: [["x"]], tags: ["y"], b: { c: ["1", "2"] } }],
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
  expect(await read("items[0].name=a&items[5].name=", schema)).toEqual({
    ok: false,
    errors: { "items.5.name": ["Empty"] },
    values: { "items[0].name": "a", "items[5].name": "" },
  });
  const { errors } = await parse({ items: [{ name: "" }] }, schema, { nested: true });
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

test("without `nested`, a name that the schema drops warns in development", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const flat = (schema) => read("address.city=a&other=b", schema, { nested: false });
  await flat(z.object({ "address.city": z.string() }));
  expect(warn).not.toHaveBeenCalled();
  await flat(z.object({ address: z.object({ city: z.string() }).optional() }));
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"address.city".*`nested: true`/)]]);
  vi.stubEnv("NODE_ENV", "production");
  await flat(z.object({}));
  expect(warn).toHaveBeenCalledOnce();
});

test("a mutation reads nested names, and sends back no secret in any spelling", async () => {
  const input = z.object({ users: z.array(z.object({ name: z.string().min(2, "Short") })) });
  const secret = ["card", "users.password"];
  const save = mutation(
    { authorize: () => true, input, nested: true, secret, reply: (all) => all },
    (data) => data.users,
  );
  const form = new FormData();
  for (const name of ["card[number]", "users[0].name", "users[0][password]"]) form.set(name, "a");
  expect(await save(form)).toEqual({
    ok: false,
    reason: "invalid",
    errors: { "users.0.name": ["Short"] },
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
