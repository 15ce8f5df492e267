// Runs in each environment, and leaves what it saw in `globalThis.result`.
import { canonicalPath, identity, newObjectId, part, recordHelpers, route } from "to-param";
import { attributes, strip, upcase } from "to-param/attributes";
import { assertRoundTrips } from "to-param/testing";

const Reading = identity("Reading", {
  place: part.string(),
  at: part.datetime(),
  raw: part.bytes(),
});
const readingRoute = route("/places/[place]/readings/[id]", Reading);
const reading = {
  place: "Zürich 😀",
  at: new Date("2024-01-01T09:30:00Z"),
  raw: Uint8Array.of(0, 255),
};

assertRoundTrips(Reading);
assertRoundTrips(readingRoute);

globalThis.result = JSON.stringify({
  path: recordHelpers([readingRoute]).pathFor(Reading.tag(reading), { query: { q: "a" } }),
  place: Reading.fromParam(Reading.toParam(reading)).place,
  domId: Reading.domId(reading),
  canonical: canonicalPath([readingRoute], "/places/New%20York/readings/2024-01-01-FF"),
  tagFits: Reading.cacheTag({ ...reading, place: "a".repeat(999) }).length <= 256,
  objectIdLength: newObjectId().length,
  cleaned: attributes({ normalize: { sku: [strip, upcase] } }).apply({ sku: " mug " }).sku,
});
