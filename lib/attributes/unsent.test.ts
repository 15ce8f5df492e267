import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { identity, part } from "../index.ts";
import { mutation, resource } from "../next/index.ts";
import { signedResource } from "../signed/index.ts";
import { attributes, join, split } from "./index.ts";

const { parse } = attributes({});
const form = (query) => new URLSearchParams(query);
const updated = async (input, schema) => (await parse(input, schema, { update: true })).data;
const opaque = (schema) => ({ "~standard": { ...schema["~standard"], vendor: "other" } });

const zodPost = z
  .object({
    title: z.string(),
    status: z.string().default("draft"),
    id: z.string().default(() => crypto.randomUUID()),
    pinned: z.coerce.boolean().default(false),
    listed: z.coerce.boolean().default(true),
    tags: z.array(z.string()).default([]),
    address: z.object({ city: z.string(), country: z.string().default("DE") }),
    lines: z.array(z.object({ sku: z.string(), qty: z.string().default("1") })),
  })
  .partial()
  .extend({ size: z.number().catch(1) });
const valibotPost = v.object({
  title: v.optional(v.string()),
  status: v.exactOptional(v.string(), "draft"),
  size: v.fallback(v.number(), 1),
  id: v.optional(v.string(), () => crypto.randomUUID()),
  pinned: v.optional(v.boolean(), false),
  listed: v.optional(v.boolean(), true),
  tags: v.optional(v.array(v.string()), []),
  address: v.optional(v.object({ city: v.string(), country: v.optional(v.string(), "DE") })),
  lines: v.optional(v.array(v.object({ sku: v.string(), qty: v.optional(v.string(), "1") }))),
});
const withSlug = (post) => ({ ...post, slug: post.title?.toLowerCase() });

describe.each([
  ["zod", zodPost.transform(withSlug)],
  ["zod after a preprocess", z.preprocess((post) => ({ ...post }), zodPost.transform(withSlug))],
  ["valibot", v.pipe(valibotPost, v.transform(withSlug))],
  ["an opaque schema like zod's", opaque(zodPost.transform(withSlug))],
  ["an opaque schema like valibot's", opaque(v.pipe(valibotPost, v.transform(withSlug)))],
])("an update with %s", (_, schema) => {
  test("has what was sent, and what the transform made of it", async () => {
    expect(await updated({ title: "A" }, schema)).toStrictEqual({ title: "A", slug: "a" });
    expect(await updated({ status: "draft", title: undefined }, schema)).toStrictEqual({
      status: "draft",
    });
  });

  test("takes no default at depth", async () => {
    const sent = { address: { city: "Bonn" }, lines: [{ sku: "a" }, { sku: "b", qty: "1" }] };
    expect(await updated(sent, schema)).toStrictEqual(sent);
  });

  test("from a form has its unticked boxes", async () => {
    expect(await updated(form("address.city=Bonn"), schema)).toStrictEqual({
      address: { city: "Bonn" },
      pinned: false,
      tags: [],
    });
  });

  test("differs from a create, which takes every default", async () => {
    expect((await parse({}, schema)).data).toMatchObject({
      status: "draft",
      size: 1,
      listed: true,
    });
  });
});

test("a transform may fill an optional field, or replace a default, from sent ones", async () => {
  const post = z.object({
    title: z.string().optional(),
    slug: z.string().optional(),
    status: z.string().default("draft"),
    kind: z.string().default("note"),
    at: z.date().default(() => new Date()),
  });
  const fill = (data) => ({
    ...data,
    slug: data.slug ?? data.title,
    status: data.title ? "published" : data.status,
    kind: data.kind.toUpperCase(),
  });
  for (const schema of [post.transform(fill), post.overwrite(fill)]) {
    expect(await updated({ title: "a" }, schema)).toStrictEqual({
      title: "a",
      slug: "a",
      status: "published",
    });
    expect(await updated({}, schema)).toStrictEqual({});
  }
});

test("a step before the schema may produce a field from sent ones", async () => {
  for (const schema of [
    z.preprocess(withSlug, z.object({ slug: z.string(), status: z.string().default("draft") })),
    v.pipe(
      v.any(),
      v.transform(withSlug),
      v.object({ slug: v.string(), status: v.optional(v.string(), "draft") }),
    ),
  ])
    expect(await updated({ title: "A" }, schema)).toStrictEqual({ slug: "a" });
});

test("what the rules produce counts as sent", async () => {
  const person = attributes({
    virtual: { name: split(["first", "last"]) },
    derived: { slug: join(["first", "last"]) },
  });
  const text = z.string().default("none");
  const schema = z.object({ first: text, last: text, slug: text, role: text });
  expect((await person.parse(form("name=A+B"), schema, { update: true })).data).toStrictEqual({
    first: "A",
    last: "B",
    slug: "A B",
  });
});

test("an unsent group is left out, unless it has only boxes", async () => {
  const box = z.coerce.boolean().default(false);
  const schema = z.object({
    alerts: z.object({ mail: box }).prefault({}),
    look: z.object({ wide: box, theme: z.string().default("light") }).prefault({}),
  });
  expect(await updated(form(""), schema)).toStrictEqual({ alerts: { mail: false } });
});

test("a value that the schema passes through, or parses, arrives whole and plain", async () => {
  const schema = z.object({
    raw: z
      .any()
      .readonly()
      .refine((raw) => raw.a.b),
    marked: z.any().transform((value) => Object.assign(value, { mark: 1 })),
    text: z.string().transform((text) => JSON.parse(text)),
  });
  const sent = Object.freeze({ raw: { a: { b: [1] } }, marked: {}, text: '{"c":2}' });
  expect(structuredClone(await updated(sent, schema))).toStrictEqual({
    raw: { a: { b: [1] } },
    marked: { mark: 1 },
    text: { c: 2 },
  });
});

describe("attributes that have defaults", () => {
  const Item = identity("Item", { id: part.int() });
  const find = (key) => key;
  const items = resource(Item, { find });
  const links = signedResource("/i/[token]", Item, {
    find,
    secrets: () => ["s".repeat(32)],
    purpose: "edit",
    expiresIn: "1d",
    state: false,
  });
  const options = {
    authorize: () => true,
    attributes: attributes({ defaults: { price: 0 } }),
    input: z.object({ title: z.string(), price: z.number().optional() }),
    reply: (data) => data,
  };

  test.each([
    ["mutation", (given) => items.mutation(given, (_, data) => data), "1"],
    ["bulk mutation", (given) => items.bulkMutation(given, (_, data) => data), ["1"]],
    [
      "signed mutation",
      (given) => links.mutation(given, (_, data) => data),
      links.path({ id: 1 }).slice(3),
    ],
  ])("make a row's %s say whether it updates", async (_, declare, key) => {
    expect(() => declare(options)).toThrow(
      'Item: this mutation\'s attributes have defaults, for "price". Pass `update: true`',
    );
    const dataOf = async (more) =>
      (await declare({ ...options, ...more })(key, { title: "a" })).data;
    expect(await dataOf({ update: true })).toEqual({ title: "a" });
    expect(await dataOf({ update: false })).toEqual({ title: "a", price: 0 });
    expect(await dataOf({ attributes: attributes({}) })).toEqual({ title: "a" });
  });

  test("apply in a mutation that has no row", async () => {
    expect((await mutation(options, (data) => data)({ title: "a" })).data).toEqual({
      title: "a",
      price: 0,
    });
  });
});
