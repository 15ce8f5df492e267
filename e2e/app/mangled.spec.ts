import { get } from "node:http";
import fc from "fast-check";
import { PrismaClient as ExampleClient } from "../../examples/saas/generated/prisma/client";
import { answerTo, expect, testOf } from "../support/test";

const JUNK =
  "% %zz %00 %2F %25 %E8 ~ ~ZZ ~null . .png .rsc , ) - _ -- 0 00 new edit index members links api orgs 茶 %20 ' [id] 99999999999999999999".split(
    " ",
  );

const edits = fc.array(
  fc.record({
    how: fc.constantFrom("replace", "append", "prepend", "insert", "drop", "cut", "upper", "query"),
    at: fc.nat(),
    junk: fc.constantFrom(...JUNK),
  }),
  { minLength: 1, maxLength: 2 },
);

function mangled(url, { how, at, junk }) {
  const [path, query = ""] = url.split("?");
  const segments = path.split("/").slice(1);
  const place = at % segments.length;
  const own = segments[place];
  const name = ["after", "before", "sort", "around", "version", "selected", "year", "week", "q"][
    at % 9
  ];
  const made = {
    replace: [junk],
    append: [own + junk],
    prepend: [junk + own],
    insert: [own, junk],
    drop: [],
    cut: [own.slice(0, -1)],
    upper: [own.toUpperCase()],
    query: [own],
  }[how];
  const search = [query, how === "query" && `${name}=${junk}`].filter(Boolean).join("&");
  return `/${segments.toSpliced(place, 1, ...made).join("/")}${search && `?${search}`}`;
}

/** Sends the path as it is, and follows redirects. */
async function fetched(origin, path, hops = 0) {
  const { hostname, port } = new URL(origin);
  const options = { hostname, port, path: path.replace(/\P{ASCII}/gu, encodeURIComponent) };
  const response = await new Promise((done, fail) => get(options, done).on("error", fail));
  const body = (await response.toArray()).join("");
  const { location } = response.headers;
  return location && hops < 5
    ? fetched(origin, location, hops + 1)
    : { status: response.statusCode, body };
}

/** The pages that links lead to from the start, with one of each kind. */
async function realPaths(origin, starts) {
  const found = new Map(starts.map((path) => [path, path]));
  for (const path of found.values()) {
    for (const [, href] of (await fetched(origin, path)).body.matchAll(
      /<a [^>]*href="(\/[^"#]*)/g,
    )) {
      const kind = href.replace(/\/[^/?]*[^a-z_/?][^/?]*/g, "/*").replace(/\?.*/, "?");
      if (!found.has(kind)) found.set(kind, href.replaceAll("&amp;", "&"));
    }
  }
  return [...found.values()];
}

for (const { app, Client, starts } of [
  { app: "APP", starts: ["/", "/api/stores/7/products/MUG-01"] },
  { app: "SAAS", Client: ExampleClient, starts: ["/"] },
]) {
  testOf(app, Client)(
    `no mangled URL of ${app} is a 500, or blank without JavaScript`,
    { tag: ["@once", "@sweep"] },
    async ({ baseURL }, info) => {
      info.setTimeout(300_000);
      const paths = await realPaths(baseURL, starts);
      expect(paths.length).toBeGreaterThan(9);
      const numRuns = process.env.FULL_SWEEP ? 3000 : 400;
      const bad = [];
      for (const [path, some] of fc.sample(fc.tuple(fc.constantFrom(...paths), edits), {
        seed: 1,
        numRuns,
      })) {
        const asked = some.reduce(mangled, path);
        const { status, body } = await fetched(baseURL, asked);
        if (![200, 404].includes(status) || !/<h1|^\{/.test(body)) bad.push([status, asked]);
      }
      expect(bad).toEqual([]);
    },
  );
}

testOf("APP")(
  "the API answers JSON, and respells as the page does",
  { tag: "@once" },
  async ({ request }) => {
    const response = await request.get("/api/stores/7/products/50%");
    expect([response.status(), await response.json()]).toEqual([404, { error: "Not found" }]);
    expect(await answerTo(request, "/api/stores/7/products/A%2FB%2050%25?a=1")).toBe(
      "308 /api/stores/7/products/A~2FB~2050~25?a=1",
    );
  },
);
