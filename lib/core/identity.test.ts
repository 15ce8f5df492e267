import { Decimal } from "@prisma/client/runtime/client";
import { describe, expect, test } from "vitest";
import { identity, InvalidKeyError, newObjectId, part } from "../index.ts";

const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
const Book = identity("Book", { shop: part.int(), id: part.int() }, { delimiter: "_" });
const group = { source: "slack", date: "2024-01-01" };
const one = (kind) => identity("Thing", { value: kind });

describe("helpers", () => {
  test("take an object or the tuple", () => {
    for (const source of [group, ["slack", "2024-01-01"], { ...group, count: 3 }]) {
      expect(EventGroup.toKey(source)).toEqual(["slack", "2024-01-01"]);
      expect(EventGroup.toParam(source)).toBe("slack-2024-01-01");
      expect(EventGroup.domId(source)).toBe("event_group_slack_2024-01-01");
    }
  });

  test("read getters of a class instance", () => {
    class Group {
      readonly $identity = "EventGroup";
      date = "2024-01-01";
      get source() {
        return "slack";
      }
    }
    expect(EventGroup.toParam(new Group())).toBe("slack-2024-01-01");
  });

  test("DOM names and prefixes", () => {
    expect(Book.domId([1, 123], "edit")).toBe("edit_book_1_123");
    expect(Book.fromDomId("edit_book_1_123", "edit")).toEqual({ shop: 1, id: 123 });
    expect(Book.fromDomId("edit_book_1_123")).toBeNull();
    expect([Book.newDomId(), Book.domClass(), Book.domClass("edit")]).toEqual([
      "new_book",
      "book",
      "edit_book",
    ]);
    expect(identity("APIKey", Book.parts).domClass()).toBe("api_key");
    expect(identity("OAuth2Token", Book.parts).domClass()).toBe("o_auth2_token");
    expect(identity("Team", Book.parts, { domName: "squad" }).domId([1, 2])).toBe("squad_1_2");
  });

  test.each(["", "1a", "_a", "a-b", "a b", "é", "a\n"])("%j is no name or prefix", (name) => {
    expect(() => identity(name, Book.parts)).toThrow("is not a valid name");
    expect(() => Book.domId([1, 2], name)).toThrow("is not a valid name");
  });

  test("equals compares keys, not forms", () => {
    expect(EventGroup.equals(group, ["slack", new Date("2024-01-01")])).toBe(true);
    expect(EventGroup.equals(group, ["Slack", "2024-01-01"])).toBe(false);
  });

  test("tag copies", () => {
    expect(EventGroup.tag(group)).toEqual({ ...group, $identity: "EventGroup" });
    expect(group).not.toHaveProperty("$identity");
  });

  test.each([
    [{}, {}, "Book: it has no parts."],
    [{ id: part.int }, {}, 'Book: "id" is not a part.'],
    [{ id: part.int() }, { delimiter: "." }, 'Book: the delimiter is ".".'],
  ])("each mistake in a declaration has its own message (%#)", (parts, options, message) => {
    expect(() => identity("Book", parts, options)).toThrow(message);
  });

  test("pick keeps the name and options, in the order asked", () => {
    expect(Book.pick("id", "shop").toParam(Book.tag({ shop: 1, id: 2 }))).toBe("2_1");
    expect(() => Book.pick("title")).toThrow(
      '"title" is not a part of this key. Pick from shop, id,',
    );
  });

  test("parts spread into a larger identity", () => {
    const Page = identity("Page", { ...Book.parts, page: part.int() });
    expect(Page.toParam([1, 2, 3])).toBe("1-2-3");
  });

  test("cache tags fit Next's limit and stay apart", () => {
    const tags = ["a", "b"].map((end) => one(part.string()).cacheTag(["x".repeat(900) + end]));
    expect(Book.cacheTag([1, 2])).toBe("book--1_2");
    expect(tags[0].length).toBeLessThanOrEqual(256);
    expect(tags[0]).not.toBe(tags[1]);
  });

  test("schema is a Standard Schema", () => {
    const { validate } = Book.schema["~standard"];
    expect(validate("1_2")).toEqual({ value: { shop: 1, id: 2 } });
    expect(validate({})).toEqual({ issues: [{ message: "Not a valid Book param" }] });
  });
});

describe("options", () => {
  test("reserved words are disguised, and only they", () => {
    const Tag = identity("Tag", { name: part.string() }, { reserved: ["import", "_x"] });
    expect(["import", "edit", "_x"].map((name) => Tag.toParam([name]))).toEqual([
      "~69mport",
      "~65dit",
      "~5Fx",
    ]);
    expect(["~69mport", "import", "~5Fx"].map(Tag.fromParam)).toEqual([
      { name: "import" },
      null,
      { name: "_x" },
    ]);
  });

  test("a param past the limit is written but not read", () => {
    const Thing = one(part.string());
    expect(Thing.fromParam("a".repeat(16_384))).not.toBeNull();
    expect(Thing.fromParam(Thing.toParam(["a".repeat(16_385)]))).toBeNull();
    expect(Thing.toKey(["a".repeat(16_385)])).toHaveLength(1);
    expect(identity("Short", Thing.parts, { maxLength: 2 }).fromParam("abc")).toBeNull();
  });
});

describe("kinds", () => {
  test.each([
    [part.decimal(), "1.50", "1.5"],
    [part.decimal(), "007.000", "7"],
    [part.decimal(), "-0.00", "0"],
    [part.decimal(), "1e-7", "0.0000001"],
    [part.decimal(), "1.25e+21", "1250000000000000000000"],
    [part.decimal(), new Decimal("1e-9"), "0.000000001"],
    [part.int(), -0, 0],
    [part.float(), -0, 0],
    [part.date(), new Date("0001-01-01"), "0001-01-01"],
    [part.date(), "2024-02-29", "2024-02-29"],
    [part.uuid(), "B54E6D56-8134-4E01-8450-91B0080BA4BC", "b54e6d56-8134-4e01-8450-91b0080ba4bc"],
    [part.objectId(), new Uint8Array(12).fill(171), "ab".repeat(12)],
  ])("%# gives a value its one form", (kind, input, value) => {
    expect(one(kind).toKey([input])).toEqual([value]);
  });

  test.each([
    [part.string(), "\ud800"],
    [part.string(), 1],
    [part.string(), null],
    [part.enum(["A"]), "B"],
    [part.int(), 1.5],
    [part.int(), "1"],
    [part.int({ max: 9 }), 10],
    [part.bigint(), 1],
    [part.bigint({ min: 0n }), -1n],
    [part.boolean(), "true"],
    [part.float(), Infinity],
    [part.decimal(), 1.5],
    [part.decimal(), new Decimal(NaN)],
    [part.date(), "2023-02-29"],
    [part.date(), new Date("2024-01-01T01:00Z")],
    [part.month(), "2024-13"],
    [part.datetime(), new Date(NaN)],
    [part.datetime(), new Date("+010000-01-01")],
    [part.time(), new Date("2024-01-01")],
    [part.bytes(), "00"],
    [part.objectId(), new Uint8Array(11)],
    [part.string().nullable(), undefined],
    [part.string(), { not: "" }],
  ])("%# refuses a value and names the part", (kind, value) => {
    expect(() => one(kind).toParam({ value })).toThrow(
      expect.objectContaining({ name: "InvalidKeyError", identity: "Thing", part: "value" }),
    );
  });
});

test("a hex digit is only 0 to 9 and a to f", () => {
  const characters = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
  const { fromParam } = one(part.objectId());
  expect(characters.filter((one) => fromParam(one.repeat(24))).join("")).toBe("0123456789abcdef");
});

test("of all escapes, only the upper-case ones of ASCII punctuation stand alone", () => {
  const digits = "0123456789ABCDEFGabcdef_~".split("");
  const escapes = digits.flatMap((high) => digits.map((low) => `a~${high}${low}`));
  expect(escapes.filter(one(part.string()).fromParam)).toHaveLength(128 - 62);
});

describe("errors", () => {
  test("say what arrived and what to do", () => {
    expect(() => Book.toParam({ shop: 1 })).toThrow(
      'Book: the key part "id" is undefined. Pass a row that includes it; check your `select`.',
    );
    expect(() => Book.domId({ $identity: "Film", shop: 1, id: 2 })).toThrow('tagged as "Film"');
  });

  test.each([[null], [undefined], ["1_2"], [[1]], [[1, 2, 3]]])("%j is no key", (source) => {
    expect(() => Book.toKey(source)).toThrow(InvalidKeyError);
  });
});

test("newObjectId starts with the time and does not repeat", () => {
  const ids = Array.from({ length: 1000 }, newObjectId);
  expect(new Set(ids).size).toBe(1000);
  expect(ids[0]).toMatch(/^[\da-f]{24}$/);
  expect(parseInt(ids[0].slice(0, 8), 16) / (Date.now() / 1000)).toBeCloseTo(1, 6);
});
