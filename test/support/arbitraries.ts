import fc from "fast-check";
import { identity, part } from "to-param";

export const seeded = { seed: 20240101, numRuns: 1500 };

const tricky = ["a", "b", "A", "0", "1", "-", "_", "~", "%", ".", "/", " ", "é", "😀", "\0"];
const words = ["new", "edit", "index", "null", "~null", "~empty", "2D", "~5F", "2024-01-01"];
export const text = fc.oneof(
  { weight: 4, arbitrary: fc.string({ unit: fc.constantFrom(...tricky), maxLength: 5 }) },
  fc.string({ unit: fc.constantFrom(...tricky, ...words), maxLength: 3 }),
  fc.string({ unit: "binary", maxLength: 6 }),
);

const instant = fc.date({
  min: new Date("0001-01-01"),
  max: new Date("9999-12-31T23:59:59.999Z"),
  noInvalidDate: true,
});
const roundTo = (step) => (date) => new Date(Math.floor(+date / step) * step);
const hex = (bytes) => Buffer.from(bytes).toString("hex");
const members = ["A", "IN_PROGRESS", "a-b", "new", "", "é"];

export const kinds = {
  string: [part.string(), text],
  enum: [part.enum(members), fc.constantFrom(...members)],
  int: [part.int(), fc.oneof(fc.integer({ min: -3, max: 12 }), fc.maxSafeInteger())],
  bigint: [part.bigint(), fc.bigInt()],
  boolean: [part.boolean(), fc.boolean()],
  uuid: [part.uuid(), fc.uuid()],
  date: [part.date(), instant.map((date) => date.toISOString().slice(0, 10))],
  month: [part.month(), instant.map((date) => date.toISOString().slice(0, 7))],
  datetime: [
    part.datetime(),
    fc.oneof(instant, instant.map(roundTo(1000)), instant.map(roundTo(86_400_000))),
  ],
  time: [
    part.time(),
    fc.nat(86_399_999).chain((ms) => fc.constantFrom(new Date(ms), roundTo(1000)(new Date(ms)))),
  ],
  decimal: [
    part.decimal(),
    fc.stringMatching(/^(0|-?[1-9]\d{0,20}|-?(0|[1-9]\d{0,5})\.\d{0,20}[1-9])$/),
  ],
  float: [part.float(), fc.double({ noNaN: true, noDefaultInfinity: true }).map((n) => n + 0)],
  bytes: [part.bytes(), fc.uint8Array({ maxLength: 4 })],
  objectId: [part.objectId(), fc.uint8Array({ minLength: 12, maxLength: 12 }).map(hex)],
};

const kindName = fc.oneof(fc.constant("string"), fc.constantFrom(...Object.keys(kinds)));

/** An identity of one to four random parts, and some keys of it. */
export const identityWithKeys = fc
  .tuple(
    fc.array(fc.tuple(kindName, fc.boolean()), { minLength: 1, maxLength: 4 }),
    fc.constantFrom("-", "_"),
  )
  .chain(([shape, delimiter]) => {
    const parts = shape.map(([kind, nullable], at) => {
      const [one] = kinds[kind];
      return [`f${at}`, nullable ? one.nullable() : one];
    });
    const values = shape.map(([kind, nullable]) =>
      nullable ? fc.option(kinds[kind][1]) : kinds[kind][1],
    );
    return fc.record({
      shape: fc.constant([shape, delimiter]),
      Thing: fc.constant(identity("Thing", Object.fromEntries(parts), { delimiter })),
      keys: fc.array(fc.tuple(...values), { minLength: 2, maxLength: 6 }),
    });
  });

/** Small edits, which land nearer the edge of the format than random text does. */
export const edits = fc.array(
  fc.tuple(
    fc.nat(),
    fc.nat(3),
    fc.constantFrom("", "~2D", "~5F", "~61", "~C3", ...tricky, ...words),
  ),
  { minLength: 1, maxLength: 2 },
);

export function edited(param, changes) {
  return changes.reduce((result, [position, cut, insert]) => {
    const at = position % (result.length + 1);
    return result.slice(0, at) + insert + result.slice(at + cut);
  }, param);
}
