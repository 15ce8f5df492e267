import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import {
  AttributeError,
  attributes,
  dasherize,
  derive,
  downcase,
  evenIfNull,
  join,
  nullify,
  split,
  squish,
  strip,
  titleize,
  truncate,
  upcase,
} from "./index.ts";

const product = attributes({
  normalize: { sku: [strip, upcase], title: [squish, nullify] },
  defaults: { price: "0" },
});

const person = attributes({
  normalize: { name: [squish], first: [titleize], last: [titleize], slug: [downcase, dasherize] },
  virtual: { name: split(["first", "last"]) },
  derived: { slug: join(["first", "last"], { skipNull: true }) },
});

describe("apply", () => {
  test("normalises and fills in, on a copy", () => {
    const input = Object.freeze({ sku: " mug-01 ", title: " ", stock: 3 });
    expect(product.apply(input)).toStrictEqual({
      sku: "MUG-01",
      title: null,
      stock: 3,
      price: "0",
    });
  });

  test("fits z.preprocess, whatever it is given", () => {
    const schema = z.preprocess(product.apply, z.object({ sku: z.string(), price: z.string() }));
    expect(schema.parse({ sku: " a " })).toEqual({ sku: "A", price: "0" });
    for (const value of [null, undefined, "a", [], new Date(0)]) {
      expect(product.apply(value)).toBe(value);
      expect(schema.safeParse(value).success).toBe(false);
    }
  });

  test("gives a normaliser one string at a time", () => {
    const spy = vi.fn<(text: string) => string>((text) => text);
    const { apply } = attributes({ normalize: { a: [spy] } });
    for (const a of ["x", ["y", "z"], null, 1, { push: "w" }]) apply({ a });
    expect(spy.mock.calls).toEqual([["x"], ["y"], ["z"]]);
  });

  test("lets a normaliser make a list", () => {
    const { apply } = attributes({
      normalize: { tags: [(text) => text.split(","), strip, nullify] },
    });
    expect(apply(apply({ tags: "a, b," }))).toEqual({ tags: ["a", "b"] });
  });

  test("treats the names of Object's members as any other", () => {
    const input: unknown = JSON.parse('{"__proto__":{"price":"9"},"constructor":" a "}');
    const result = product.extend({ defaults: { toString: "b" } }).apply(input);
    expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    expect(JSON.stringify(result)).toBe(
      '{"__proto__":{"price":"9"},"constructor":" a ","price":"0","toString":"b"}',
    );
  });

  test("changes nothing on a second pass", () => {
    const stable = fc.property(fc.option(fc.string()), (name) => {
      const once = person.apply({ name });
      expect([person.apply(once), person.applyUpdate(once)]).toEqual([once, once]);
    });
    fc.assert(stable, { seed: 1 });
  });
});

describe("defaults", () => {
  test("replace only undefined, unless they say otherwise", () => {
    const { apply } = attributes({ defaults: { a: 1, b: evenIfNull(() => 2) } });
    expect(apply({ a: undefined })).toEqual({ a: 1, b: 2 });
    expect(apply({ a: null, b: null })).toEqual({ a: null, b: 2 });
    expect(apply({ a: "", b: 0 })).toEqual({ a: "", b: 0 });
  });

  test("run in order, see the fields so far, and are normalised", () => {
    const { apply } = product.extend({ defaults: { sku: " new ", title: ({ sku }) => sku } });
    expect(apply({})).toEqual({ price: "0", sku: "NEW", title: "NEW" });
  });

  test("are never shared", () => {
    const shared = { list: [{}], at: new Date(0), bytes: new Uint8Array(1), set: new Set([1]) };
    const { apply } = attributes({ defaults: { a: shared, b: () => shared } });
    const [one, two] = [apply({}), apply({})];
    expect(one).toEqual({ a: shared, b: shared });
    for (const field of ["a", "b"] as const) {
      expect(one[field].list[0]).not.toBe(two[field].list[0]);
      for (const key of ["at", "bytes", "set"] as const)
        expect(one[field][key]).not.toBe(two[field][key]);
    }
  });

  test("keep class instances as they are", () => {
    const marker = new (class DbNull {})();
    expect(attributes({ defaults: { marker } }).apply({}).marker).toBe(marker);
  });
});

describe("virtual fields", () => {
  test("are replaced by what they fill", () => {
    expect(person.apply({ name: " paul  thomas wolf", first: "x" })).toStrictEqual({
      first: "Paul",
      last: "Thomas Wolf",
      slug: "paul-thomas-wolf",
    });
    expect(person.applyUpdate({ name: undefined })).toStrictEqual({});
  });

  test.each([
    ["Paul Thomas Wolf", { limit: 2 }, "Paul", "Thomas Wolf"],
    ["Paul Thomas Wolf", { limit: Infinity }, "Paul", "Thomas"],
    ["a b", { limit: 1 }, "a b", null],
    [" a ", {}, "a", null],
    ["", {}, null, null],
    [null, {}, null, null],
    [7, {}, 7, null],
    ["x . y.z", { separator: "." }, "x", "y.z"],
    ["x;y,z", { separator: /([,;])/gy }, "x", "y,z"],
  ])("split cuts %j with %j", (value, options, a, b) => {
    expect(split(["a", "b"], options)(value)).toEqual({ a, b });
  });

  test("split refuses a limit below 1", () => {
    expect(() => split(["a"], { limit: 0 })).toThrow("split: the limit is 0.");
  });
});

describe("derived fields", () => {
  test.each([
    ["x", 0, {}, "x 0"],
    ["x", null, {}, null],
    ["x", null, { skipNull: true }, "x"],
    [null, null, { skipNull: true }, null],
    [["x", "y"], new Date(0), { separator: "/" }, "x/y/1970-01-01T00:00:00.000Z"],
    ["x", { toString: 1 }, {}, null],
  ])("join puts together %j and %j with %j", (a, b, options, expected) => {
    expect(join(["a", "b"], options).compute({ a, b })).toBe(expected);
  });

  test("read defaults and each other, and are read by defaults", () => {
    const { apply } = attributes({
      derived: { code: join(["sku"]), label: join(["code", "size"]), tag: join(["label"]) },
      defaults: { size: evenIfNull("M"), title: ({ code }) => code },
    });
    expect(apply({ sku: "A", size: null, label: "stale" })).toEqual({
      sku: "A",
      code: "A",
      size: "M",
      title: "A",
      label: "A M",
      tag: "A M",
    });
  });

  test("are left alone by a create that lacks a source", () => {
    expect(person.apply({ first: "Paul" })).toStrictEqual({ first: "Paul" });
  });
});

describe("applyUpdate", () => {
  test("touches only what is present", () => {
    expect(product.applyUpdate({ sku: " a", title: { increment: 1 } })).toStrictEqual({
      sku: "A",
      title: { increment: 1 },
    });
    expect(person.applyUpdate({ age: 3, first: undefined })).toEqual({ age: 3 });
  });

  test("refuses some sources without the others", () => {
    expect(() => person.applyUpdate({ first: "Paul" })).toThrow(
      new AttributeError(
        '"slug" is derived from "first", "last", but the update lacks "last". Pass all of them or none.',
        ["last"],
      ),
    );
  });

  test("refuses an operation on a source or a virtual field, but not JSON", () => {
    const { applyUpdate } = attributes({ derived: { kind: derive(["a"], ({ a }) => typeof a) } });
    expect(() => applyUpdate({ a: { increment: 1 } })).toThrow(
      '"a" is a source of "kind", so it cannot be updated with { increment }.',
    );
    expect(() => person.applyUpdate({ name: { push: "a" } })).toThrow('"name" is virtual');
    expect(applyUpdate({ a: { push: true, email: false } }).kind).toBe("object");
  });
});

test("normalize runs nothing but normalisers", () => {
  expect(product.normalize({ sku: " mug-01 " })).toStrictEqual({ sku: "MUG-01" });
  expect(person.normalize({ name: " a  b", first: "paul" })).toEqual({
    name: "a b",
    first: "Paul",
  });
});

describe("withLengths", () => {
  const note = attributes({ normalize: { a: [truncate()], b: [truncate(1)] } });

  test("binds truncate() in a copy", () => {
    expect(note.withLengths({ a: 2, b: 2 }).apply({ a: "xyz", b: "xyz" })).toEqual({
      a: "xy",
      b: "x",
    });
    expect(note.apply({ a: "xyz" })).toEqual({ a: "xyz" });
  });

  test("also binds rules that are added later", () => {
    const extended = note.withLengths({ a: 2, c: 1 }).extend({ normalize: { c: [truncate()] } });
    expect(extended.apply({ a: "xyz", c: "xyz" })).toEqual({ a: "xy", c: "x" });
  });

  test("needs a length for each", () => {
    expect(() => note.withLengths({ b: 2 })).toThrow(
      '"a" uses truncate() but its column has no length.',
    );
  });
});

describe("rules", () => {
  test("can be inspected, and extended without changing the original", () => {
    const extended = product.extend({ normalize: { sku: [dasherize] }, defaults: { price: "1" } });
    expect(extended.apply({ sku: " a b " })).toEqual({ sku: "A-B", price: "1" });
    expect(extended.rules.normalize.sku).toEqual([strip, upcase, dasherize]);
    expect(product.apply({ sku: " a b " })).toEqual({ sku: "A B", price: "0" });
    expect(person.rules.derived.slug.from).toEqual(["first", "last"]);
  });

  test("are a frozen copy of the options", () => {
    const options = { normalize: { a: [strip] }, defaults: { b: ["x"] } };
    const made = attributes(options);
    options.normalize.a.push(upcase);
    options.defaults.b.push("y");
    expect(made.apply({ a: " a" })).toEqual({ a: "a", b: ["x"] });
    expect(
      [made, made.rules, made.rules.defaults, made.rules.normalize.a].every(Object.isFrozen),
    ).toBe(true);
  });

  test.each([
    [{ normalise: {} }, '"normalise" is not an option.'],
    [{ normalize: { a: strip } }, "normalize.a is not a list of functions."],
    [{ virtual: { a: true } }, "virtual.a is not a function."],
    [{ derived: { a: () => 1 } }, "derived.a names no sources."],
    [{ virtual: { a: split(["b"]) }, defaults: { a: "" } }, '"a" is virtual, so it cannot'],
    [{ virtual: { a: split(["b"]) }, derived: { c: join(["a"]) } }, "which is virtual."],
    [{ derived: { a: join(["b"]), b: join(["c"]) } }, "which is not computed yet."],
    [{ derived: { a: join(["a"]) } }, "which is not computed yet."],
  ])("mistake %# is refused when declared", (options, message) => {
    expect(() => attributes(options as never)).toThrow(message);
  });
});
