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

test.each([
  "/logo.png",
  "/sw.js",
  "/_vercel/insights/script.js",
  "/_not-found",
  "/tags/logo.svg",
  "/docs/sitemap/0.xml",
])("%s is left alone", (path) => {
  expect(answerAtRoot(path)).toBeUndefined();
});

test("a key with a dot is still redirected, and for good only if it can't be a file", () => {
  expect(["/v1.2", "/tags/dub.sh"].map(answerAtRoot)).toEqual([
    "308 /v1~2E2",
    "307 /tags/dub~2Esh",
  ]);
});

function answerAtRoot(path) {
  const Name = identity("Name", { name: part.string() });
  const routes = ["/[name]", "/tags/[name]", "/docs/[...name]"].map((pattern) =>
    route(pattern, Name),
  );
  const response = canonicalProxy(routes)(new NextRequest(`http://app.test${path}`));
  return response && `${response.status} ${new URL(response.headers.get("location")).pathname}`;
}
