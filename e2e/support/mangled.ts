import { get } from "node:http";
import fc from "fast-check";
import { isFullSweep } from "../../test/support/sweep";
import { expect } from "./test";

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

/** Mangles the URLs that an app links to, and gives those that are a 500 or are no page with a heading, JSON or CSV. */
export async function badAnswers(origin, starts) {
  const paths = await realPaths(origin, starts);
  expect(paths.length).toBeGreaterThan(9);
  const sampling = { seed: 1, numRuns: isFullSweep ? 3000 : 400 };
  const bad = [];
  for (const [path, some] of fc.sample(fc.tuple(fc.constantFrom(...paths), edits), sampling)) {
    const asked = some.reduce(mangled, path);
    const { status, body } = await fetched(origin, asked);
    if (![200, 404].includes(status) || !/<h1|^\{|^\uFEFFSKU,/.test(body))
      bad.push([status, asked]);
  }
  return bad;
}
