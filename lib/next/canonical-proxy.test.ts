import { NextRequest } from "next/server";
import { expect, test } from "vitest";
import { identity, part, route } from "../index.ts";
import { canonicalProxy } from "./index.ts";

const proxy = canonicalProxy([route("/[id]", identity("Page", { slug: part.string() }))]);
const answer = (path) => proxy(new NextRequest(`https://site.example${path}`));

test("a route at the root corrects its keys", () => {
  expect(answer("/v1.2?a=1").headers.get("location")).toBe("https://site.example/v1~2E2?a=1");
});

test.each([
  "/",
  "/_next/image",
  "/.well-known/security.txt",
  "/favicon.ico",
  "/icon.svg",
  "//other.example/a.b",
])("and leaves %s alone", (path) => expect(answer(path)).toBeUndefined());
