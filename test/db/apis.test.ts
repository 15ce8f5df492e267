import { route } from "to-param";
import { handler, resource } from "to-param/next";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { inNewDatabase } from "./support/own-schema.ts";
import { formOf, inAction, propsOf } from "./support/requests.ts";
import { PRISMA_8, range } from "./support/suite.ts";

const modelsOn = (provider = "postgresql") => `
model Org {
  id       Int       @id
  slug     String    @unique
  projects Project[]
}

model Project {
  id    Int    @id
  orgId Int
  slug  String ${provider === "sqlite" ? "" : "@db.VarChar(10)"}
  size  Int    @default(0)
  org   Org    @relation(fields: [orgId], references: [id])
  tasks Task[]
  @@unique([orgId, slug])
}

model Task {
  id        Int     @id
  projectId Int
  project   Project @relation(fields: [projectId], references: [id])
}`;

const RULES = { org: () => ({ slug: "acme" }), project: "org", task: "project" };
const ANYONE = { authorize: () => true };
const CHANGE = {
  ...ANYONE,
  input: z.object({ slug: z.string(), size: z.coerce.number() }).partial(),
};

async function call(handle, path, { method = "GET", body, type = "application/json" } = {}) {
  const init = { method, body, headers: { "content-type": type }, duplex: "half" };
  const response = await handle(new Request(`http://app.test${path}`, init));
  expect(response.headers.get("cache-control")).toBe("private, no-store");
  return { status: response.status, ...(await response.json()) };
}

function declare(app, { provider }) {
  async function seeded() {
    const { db, ids } = app;
    for (const model of ["task", "project", "org"]) await db[model].deleteMany();
    await db.org.createMany({ data: ["acme", "hidden"].map((slug, id) => ({ id, slug })) });
    await db.project.createMany({ data: range(5, (id) => ({ id, orgId: 0, slug: `p${id}` })) });
    await db.task.create({ data: { id: 1, projectId: 1 } });
    const find = app.finders(db, RULES);
    const nested = route("/[org]", ids.Org.by.slug).nest("/[project]", ids.Project.by.orgId_slug);
    const projects = resource(
      nested,
      find.project({ select: { size: true }, sorts: { id: { id: "asc" } } }),
    );
    return { projects, tasks: resource(ids.Task, find.task()) };
  }

  describe("a handler and a form give the same codes", () => {
    const REFUSALS = {
      "a slug in use": [409, { slug: ["taken"] }, { slug: "p2" }],
      "a number past its column": [422, { size: ["out-of-range"] }, { size: "3000000000" }],
      "a text past its column": [422, { slug: ["too-long"] }, { slug: "elevenchars" }],
      "what the schema refuses": [422, { size: ["invalid"] }, { size: "many" }],
    };
    const applying = Object.entries(REFUSALS).filter(
      ([name]) => provider !== "sqlite" || !name.includes("column"),
    );

    test.each(applying)("for %s", async (_, [status, codes, sent]) => {
      const { projects } = await seeded();
      const PATCH = projects.handler(CHANGE, async (row, _request, { data }) =>
        Response.json(await projects.update(row, data)),
      );
      const body = JSON.stringify(sent);
      expect(await call(PATCH, "/acme/p1", { method: "PATCH", body })).toMatchObject({
        status,
        codes,
      });

      const save = projects.mutation(CHANGE, (row, data) => projects.update(row, data));
      const { result } = await inAction(() => save("0_p1", formOf(...Object.entries(sent))));
      expect([result.codes, result.values]).toEqual([codes, sent]);
    });

    test("for a key of which the client sent only a part", async () => {
      const { projects } = await seeded();
      const POST = projects.handler(CHANGE, (_row, _request, { data }) =>
        projects.create({ ...data, id: 9, orgId: 0 }),
      );
      const { codes } = await call(POST, "/acme/p1", { method: "POST", body: '{"slug":"p2"}' });
      expect(codes).toEqual({ slug: ["taken"] });
    });

    test("for a row in use, and for a parent that is not there", async () => {
      const { projects, tasks } = await seeded();
      const DELETE = projects.handler(ANYONE, (row) => projects.delete(row));
      const inUse = { errors: { $form: ["This is still in use."] }, codes: { $form: ["in-use"] } };
      expect(await call(DELETE, "/acme/p1", { method: "DELETE" })).toEqual({
        status: 409,
        error: "Conflict",
        ...inUse,
      });
      expect(await projects.mutation(ANYONE, (row) => projects.delete(row))("0_p1")).toMatchObject(
        inUse,
      );

      const input = z.object({ id: z.number(), projectId: z.number() });
      const add = projects.mutation({ ...ANYONE, input }, (_, data) => tasks.create(data));
      expect((await add("0_p1", { id: 2, projectId: 999 })).codes).toEqual({
        projectId: ["outside-rule"],
      });
    });
  });

  test("a list on another page is told which params to keep", async () => {
    await seeded();
    const nested = route("/[org]", app.ids.Org.by.slug)
      .nest("/[project]", app.ids.Project.by.orgId_slug)
      .nest("/[task]", app.ids.Task);
    const tasks = resource(nested, app.finders(app.db, RULES).task());
    await expect(tasks.list(propsOf("?", { org: "acme", day: "1" }))).rejects.toThrow(
      "For the rows of every [project], pass { params: { org }, searchParams }.",
    );
    expect((await tasks.list(propsOf("?", { org: "acme" }))).rows).toHaveLength(1);
  });

  test("a bulk refusal has its row's index, and `fail` its own message", async () => {
    const { tasks } = await seeded();
    const input = z.object({ ids: z.array(z.number()) });
    const POST = handler({ ...ANYONE, input }, async (_, { data: { ids }, fail }) => {
      if (!ids.length) fail({ ids: "Send some." });
      return Response.json(await tasks.createMany(ids.map((id) => ({ id, projectId: 0 }))));
    });
    const post = (...ids) => call(POST, "/", { method: "POST", body: JSON.stringify({ ids }) });
    expect(await post(5, 1)).toMatchObject({ status: 409, index: 1, codes: { id: ["taken"] } });
    expect(await post()).toMatchObject({ status: 422, errors: { ids: ["Send some."] } });
    expect(await post(5, 6)).toEqual({ status: 200, count: 2 });
  });

  test("a list for a request has only what was selected, and refuses a cursor that leads nowhere", async () => {
    const { projects } = await seeded();
    const GET = handler(async (request) =>
      Response.json(await projects.list(request, { take: 3 })),
    );
    const first = await call(GET, "/acme");
    const second = await call(GET, `/acme${first.links.next}`);
    expect([...first.rows, ...second.rows]).toEqual(range(5, () => ({ size: 0 })));
    expect(await call(GET, "/acme?after=junk")).toMatchObject({
      status: 400,
      codes: { after: ["invalid"] },
    });
    expect(await call(GET, "/hidden")).toEqual({ status: 404, error: "Not found" });

    // The rows do not show the id that they are sorted by, so the cursor names its row.
    await app.db.project.delete({ where: { id: 2 } });
    expect((await call(GET, `/acme${first.links.next}`)).status).toBe(400);
  });
}

inNewDatabase(["SQLite", "PostgreSQL", "MariaDB"], "apis", modelsOn, declare);
inNewDatabase([PRISMA_8], "apis", modelsOn(), declare);

describe("a body", () => {
  const input = z.object({ name: z.string() });
  const POST = handler({ ...ANYONE, input, maxBodySize: 100 }, (_, { data }) =>
    Response.json(data),
  );
  const endless = () => new ReadableStream({ pull: (body) => body.enqueue(new Uint8Array(60)) });

  test.each([
    ["JSON with a byte order mark", '\uFEFF{"name":"é"}', "Application/JSON; charset=utf-8", 200],
    ["a merge patch", '{"name":"é"}', "application/merge-patch+json", 200],
    ["a form", "name=%C3%A9", "application/x-www-form-urlencoded", 200],
    ["JSON in Latin-1", Buffer.from('{"name":"é"}', "latin1"), "application/json", 400],
    ["a broken form", "--", "multipart/form-data; boundary=x", 400],
    ["no end", endless(), "application/json", 413],
    ["another type", "name", "text/plain", 415],
    ["null", "null", "application/json", 422],
  ])("of %s is answered", async (_, body, type, status) => {
    const answer = await call(POST, "/", { method: "POST", body, type });
    expect([answer.status, answer.name]).toEqual([status, status === 200 ? "é" : undefined]);
  });

  test("is not read for a write that nothing authorizes", async () => {
    const open = handler({ input }, () => Response.json({}));
    await expect(call(open, "/", { method: "POST" })).rejects.toThrow(/needs \{ authorize \}/);
    const closed = handler({ input, authorize: () => false }, () => Response.json({}));
    expect((await call(closed, "/", { method: "POST", body: "{" })).status).toBe(403);
  });
});
