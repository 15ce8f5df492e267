import { render } from "@testing-library/react";
import { identity, part, recordHelpers, route } from "to-param";
import { resource } from "to-param/next";
import { recordLink } from "to-param/react";
import { expect, test } from "vitest";

const Tag = identity("Tag", { name: part.string() });
const tagRoute = route("/tags/[name]", Tag, { readable: true });
const RecordLink = recordLink(recordHelpers([tagRoute]).pathFor);

test("a component and a resource work under Vitest", async () => {
  const tag = await resource(tagRoute, { find: (key) => Tag.tag(key) }).find("news");
  const { getByRole } = render(<RecordLink to={tag}>News</RecordLink>);
  expect(getByRole("link").getAttribute("href")).toBe("/tags/news");
});
