import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { edited, edits, identityWithKeys, seeded } from "../../test/support/arbitraries.ts";
import { identity, part } from "../index.ts";
import vectors from "./vectors.json";

function thing(kinds, delimiter) {
  const parts = kinds.map((kind, at) => {
    const one = part[kind.replace("?", "")](kind === "enum" ? ["IN_PROGRESS"] : undefined);
    return [`f${at}`, kind.endsWith("?") ? one.nullable() : one];
  });
  return identity("Thing", Object.fromEntries(parts), { delimiter });
}

function revive(kind, value) {
  if (kind === "bigint") return BigInt(value);
  if (kind === "datetime" || kind === "time") return new Date(value);
  return kind === "bytes" ? new Uint8Array(Buffer.from(value, "hex")) : value;
}

describe("version 1 vectors", () => {
  test.each(vectors.keys)("$underscore", ({ kinds, key, hyphen, underscore, domId }) => {
    const values = key.map((value, at) => revive(kinds[at], value));
    for (const [delimiter, param] of Object.entries({ "-": hyphen, _: underscore })) {
      const Thing = thing(kinds, delimiter);
      expect(Thing.toParam(values)).toBe(param);
      expect(Object.values(Thing.fromParam(param))).toEqual(values);
      expect(Thing.domId(values)).toBe(domId);
      expect(Object.values(Thing.fromDomId(domId))).toEqual(values);
    }
  });

  test.each(vectors.rejected.flatMap(({ kinds, params }) => params.map((one) => [one, kinds])))(
    "rejects %j as %j",
    (param, kinds) => expect(thing(kinds, "_").fromParam(param)).toBeNull(),
  );
});

describe("for all kinds and both delimiters", () => {
  test("a key survives the round trip, in the promised alphabet", () => {
    fc.assert(
      fc.property(identityWithKeys, ({ Thing, keys }) => {
        for (const key of keys) {
          expect(Object.values(Thing.fromParam(Thing.toParam(key)))).toEqual(key);
          expect(Object.values(Thing.fromDomId(Thing.domId(key, "x"), "x"))).toEqual(key);
          expect(Thing.toParam(key)).toMatch(/^(?![-_]|.*--|.*[-_]$)[\w~-]+$/);
          expect(Thing.domId(key)).toMatch(/^thing_[\w-]+$/);
        }
      }),
      seeded,
    );
  });

  test("two keys never share a param or a DOM id", () => {
    fc.assert(
      fc.property(identityWithKeys, ({ Thing, keys }) => {
        const distinct = new Set(keys.map((key) => fc.stringify(key))).size;
        expect(new Set(keys.map((key) => Thing.toParam(key))).size).toBe(distinct);
        expect(new Set(keys.map((key) => Thing.domId(key))).size).toBe(distinct);
      }),
      seeded,
    );
  });

  test("whatever is accepted is written back the same", () => {
    let accepted = 0;
    fc.assert(
      fc.property(identityWithKeys, edits, ({ Thing, keys }, changes) => {
        for (const key of keys) {
          const param = edited(Thing.toParam(key), changes);
          const read = Thing.fromParam(param);
          expect(read ? Thing.toParam(read) : param).toBe(param);
          if (read) accepted++;

          const id = edited(Thing.domId(key), changes);
          expect(Thing.fromDomId(id) ? Thing.domId(Thing.fromDomId(id)) : id).toBe(id);
        }
      }),
      { ...seeded, numRuns: 4000 },
    );
    expect(accepted).toBeGreaterThan(500);
  });

  test("fromParam never throws", () => {
    const anything = fc.oneof(fc.anything({ withBigInt: true }), fc.string({ unit: "binary" }));
    fc.assert(
      fc.property(identityWithKeys, anything, ({ Thing }, input) => {
        expect(Thing.fromParam(input)).toBeTypeOf("object");
        expect(Thing.fromDomId(input)).toBeTypeOf("object");
      }),
      seeded,
    );
  });
});

test("every short string is accepted exactly when toParam writes it", () => {
  const Thing = thing(["string", "string"], "_");
  const pieces = ["a", "-", "_", "~2D", "~5F", "~2E", "~61", "~C3", "~A9", "~empty"];
  let params = [""];
  for (let length = 0; length < 5; length++) {
    params = params.flatMap((param) => pieces.map((piece) => param + piece));
    const wrong = params.filter((param) => {
      const key = Thing.fromParam(param);
      return key && Thing.toParam(key) !== param;
    });
    expect(wrong).toEqual([]);
  }
});
