import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { formatPrismaCursor, parsePrismaCursor } from "@pothos/plugin-prisma";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import tuple from "fdb-tuple";
import { fromGlobalId, toGlobalId } from "graphql-relay";
import { fromBufferKey, toBufferKey } from "ordered-binary";
import { identity, part } from "to-param";
import { root } from "../scripts/support/run.js";
import { fastest, race } from "./support/measure.ts";

const COUNT = 10_000;
const sample = (arbitrary) => fc.sample(fc.noBias(arbitrary), { seed: 1, numRuns: COUNT });
const strikes = parse(readFileSync(`${root}/node_modules/vega-datasets/data/birdstrikes.csv`), {
  columns: true,
});
const fromStrikes = (a, b) => strikes.map((strike) => ({ a: strike[a], b: strike[b] }));

const SHAPES = {
  "two integers": [
    part.int(),
    part.int(),
    sample(fc.record({ a: fc.nat(9999), b: fc.nat(9_999_999) })),
  ],
  "a cuid and a UUID": [
    part.string(),
    part.uuid(),
    sample(fc.record({ a: fc.stringMatching(/^c[a-z0-9]{24}$/), b: fc.uuid() })),
  ],
  "two names": [part.string(), part.string(), fromStrikes("Airport Name", "Wildlife Species")],
  "a name and a date": [part.string(), part.date(), fromStrikes("Airport Name", "Flight Date")],
};

const base64url = (buffer) => buffer.toString("base64url");
const bytes = (text) => Buffer.from(text, "base64url");

/** Each goes from a key to a string and back. `restore` gives back the types that text loses. */
function peers(restore) {
  const asKey = ([a, b]) => ({ a, b });
  const split = (text) => {
    const [a, b] = text.split("_");
    return { a: restore(a), b: restore(b) };
  };
  return {
    bare: [({ a, b }) => [a, b].join("_"), split],
    "percent-encoded JSON": [
      ({ a, b }) => encodeURIComponent(JSON.stringify([a, b])),
      (text) => asKey(JSON.parse(decodeURIComponent(text))),
    ],
    "ordered-binary": [
      ({ a, b }) => base64url(toBufferKey([a, b])),
      (text) => asKey(fromBufferKey(bytes(text))),
    ],
    "fdb-tuple": [
      ({ a, b }) => base64url(tuple.pack([a, b])),
      (text) => asKey(tuple.unpack(bytes(text))),
    ],
    "graphql-relay": [
      ({ a, b }) => toGlobalId("Thing", `${a}_${b}`),
      (text) => split(fromGlobalId(text).id),
    ],
    "Pothos cursors": [
      (key) => formatPrismaCursor(key, ["a", "b"]),
      (text) => asKey(parsePrismaCursor(text)),
    ],
  };
}

export default async function* codec() {
  for (const [shape, [a, b, sampled]] of Object.entries(SHAPES)) {
    // As a database driver would hand them over: plain objects of flat strings.
    const keys = JSON.parse(JSON.stringify(sampled));
    const Thing = identity("Thing", { a, b }, { delimiter: "_" });
    const codecs = {
      ours: [Thing.toParam, Thing.fromParam],
      ...peers(a.kind === "int" ? Number : (text) => text),
    };
    const contenders = Object.entries(codecs).map(([name, [write, read]]) => {
      deepStrictEqual(
        keys.map((key) => read(write(key))),
        keys,
        `${name} loses a key`,
      );
      // Results are dropped, as in a request, so that collecting them is not what is timed.
      return [name, () => keys.reduce((_, key) => read(write(key)))];
    });
    const { ours, bare, ...others } = await race(Object.fromEntries(contenders), {
      rounds: 61,
      warmUp: 5,
    });

    const [peer, time] = fastest(others);
    const each = (total) => (total / COUNT) * 1e6;
    const row = { work: `Round trip of ${shape}`, unit: "ns", ours: each(ours) };
    const target = { faster: shape.includes("name") ? 1 : 2 };
    const isHeadline = ["a cuid and a UUID", "two names"].includes(shape);
    yield {
      ...row,
      beside: `the fastest peer: ${peer}`,
      theirs: each(time),
      ...target,
      isHeadline,
    };
    yield { ...row, beside: "`join` and `split`", theirs: each(bare) };
  }
}
