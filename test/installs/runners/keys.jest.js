import { identity, part } from "to-param";
import { day } from "to-param/prisma";
import { assertRoundTrips, selectorFor } from "to-param/testing";

const Tag = identity("Tag", { name: part.string() });

test("the library loads under next/jest", () => {
  assertRoundTrips(Tag);
  expect(selectorFor(Tag, { name: "news" })).toBe("#tag_news");
  expect(day("at")).toMatchObject({ column: "at" });
});
