import { expect, test } from "vitest";
import { canonicalPath, identity, modelIdentity, part, route } from "../index.ts";
import { GENERATED_FORMAT } from "../model/generated-format.ts";
import { assertRoundTrips } from "../testing/index.ts";
import { isShowing } from "./match.ts";
import { planOf } from "./route.ts";

const [id, text] = [part.int(), part.string()];
const model = (name, parts, parents = {}, models = {}) =>
  modelIdentity(GENERATED_FORMAT, name, parts, {}, {}, { parents, models, storage: {} });

const Org = model("Org", { slug: text });
const Project = model(
  "Project",
  { orgId: id, slug: text },
  { org: { id: "orgId" } },
  { org: "Org" },
);
const Run = model("Run", { code: text }, { env: { id: "envId" } }, { env: "Env" });
const orgRoute = route("/[locale]/[org]", Org, { readable: true }).with({ locale: "de" });
const projectRoute = orgRoute.nest("/[project]", Project);
const runRoute = projectRoute.child("/runs").nest("/[id]", Run, { through: "env.project" });
const run = { code: "a.b", env: { project: { slug: "web", org: { slug: "acme" } } } };

test("a path reads the parents from the row, or takes them as plain values", () => {
  expect(runRoute.path(run)).toBe("/de/acme/web/runs/a.b");
  expect(runRoute.path({ code: "x" }, { org: "a/b", project: "p", query: { tab: 1 } })).toBe(
    "/de/a~2Fb/p/runs/x?tab=1",
  );
  expect(() => runRoute.path({ ...run, env: { project: { slug: "web" } } })).toThrow(
    "Run: its path needs row.env.project.org.slug.",
  );
});

test("include is the least that a path needs", () => {
  expect(runRoute.include).toEqual({
    env: { select: { project: { select: { slug: true, org: { select: { slug: true } } } } } },
  });
  const byId = route("/[org]", model("Org", { id })).nest("/[project]", Project);
  expect([byId.include, byId.path({ orgId: 7, slug: "web" })]).toEqual([{}, "/7/web"]);
});

test("every segment must be readable, and a parent's is corrected too", () => {
  const params = { locale: "de", org: "acme", project: "web", id: "a.b" };
  expect([runRoute.parse(params), runRoute.parse({ ...params, org: "~61" })]).toEqual([
    { code: "a.b" },
    null,
  ]);
  expect(canonicalPath([runRoute], "/de/~61/web/runs/x")).toBe("/de/a/web/runs/x");
  assertRoundTrips(projectRoute);
});

test.each([
  [() => orgRoute.nest("/[id]", Run), "Run has no foreign keys to Org"],
  [() => orgRoute.nest("/[id]", Run, { through: "env" }), '"env" leads to Env, and not to Org'],
  [
    () =>
      orgRoute.nest(
        "/[id]",
        model("Move", { id }, { from: {}, to: {} }, { from: "Org", to: "Org" }),
      ),
    "Choose from or to",
  ],
  [() => orgRoute.nest("/[id]", identity("Group", { id })), "Say which of its `fields`"],
  [() => orgRoute.nest("/[org]", Project), "[org] appears twice"],
  [() => route("/[w]/links"), "use that route's child()"],
  [() => route("/(.)photos/[id]", Org), "intercepts another route"],
])("a mistake says what to do (%#)", (declare, message) => {
  expect(declare).toThrow(message);
});

test("a slot is not in the URL", () => {
  expect(route("/@modal/orgs/[id]", Org).path(["a"])).toBe("/orgs/a");
});

test("a key field in the query string is plain text", () => {
  const Prompt = identity("Prompt", { name: text, tag: text });
  const promptRoute = route("/p/[id]", Prompt, { searchParams: { tag: "required" } });
  expect(promptRoute.path(["a", "x y&z"], { query: { tag: "other", tab: 1 } })).toBe(
    "/p/a?tag=x+y%26z&tab=1",
  );
  expect([promptRoute.parse({ id: "a" }, { tag: "x y" }), promptRoute.parse({ id: "a" })]).toEqual([
    { name: "a", tag: "x y" },
    null,
  ]);
  assertRoundTrips(promptRoute);
});

test("a route is showing on its own pages, also behind a rewrite that hides its start", () => {
  const paths = ["/de/a/b/runs/x/edit", "/a/b/runs/x", "/runs/x", "/de/a/b/jobs/x", "/x"];
  expect(paths.map((path) => isShowing(planOf(runRoute), path))).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
});
