import { redirect } from "next/navigation";
import { attributes, strip } from "to-param/attributes";
import { mutation, resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { formOf, inAction } from "./support/requests.ts";
import { onEachDatabase } from "./support/suite.ts";
import { INHERITED, memberOf, outcomeOf, seedTenants, tenantRoutes } from "./support/tenants.ts";

onEachDatabase(({ db, plain, ids, sentBy }) => {
  const routes = tenantRoutes(ids);
  // User 1 reads acme, and may write only its project 1.
  const find = finders(db, {
    org: () => memberOf(1),
    ...INHERITED,
    project: {
      through: "org",
      where: ({ intent }) => (intent === "write" ? { id: { not: 4 } } : {}),
    },
  });
  const projects = resource(routes.project, find.project({ select: { id: true } })).by(ids.Project);
  const anyone = { authorize: () => true };
  beforeEach(async () => {
    await seedTenants(plain);
    await plain.project.createMany({
      data: [3, 4].map((id) => ({ id, orgId: 1, slug: `p${id}`, name: `n${id}` })),
    });
  });

  test("a mutation with no record authorises, checks its input and names a taken key", async () => {
    const create = (authorize) =>
      mutation({ authorize, input: z.object({ slug: z.string().min(1) }) }, (data) =>
        db.org.create({ data: { id: 9, ...data } }),
      );
    for (const answer of [false, "yes"]) {
      expect(await create(() => answer)({ slug: "new" })).toMatchObject({ reason: "forbidden" });
    }
    const allowed = create(() => true);
    expect(await allowed()).toMatchObject({ reason: "invalid" });
    expect(await allowed(null, formOf(["slug", "acme"]))).toEqual({
      ok: false,
      reason: "taken",
      errors: { slug: ["This is already taken."] },
      codes: { slug: ["taken"] },
      values: { slug: "acme" },
    });
    expect(await plain.org.count({ where: { id: 9 } })).toBe(0);
    expect(() => mutation({}, () => {})).toThrow("needs { authorize }");
  });

  describe("a mutation that succeeds", () => {
    const input = z.object({ name: z.string() });
    const save = (row, data) => db.project.updateByKey(row, { data });
    const pageOf = (slug) => [
      ids.Project.by.orgId_slug.cacheTag({ orgId: 1, slug }),
      `/orgs/acme/projects/${slug}`,
    ];

    test("writes, replies with what it was told to, and refreshes the row's page", async () => {
      const rename = projects.mutation({ ...anyone, input, reply: (row) => row.name }, save);
      expect(await inAction(() => rename("3", { name: "new", orgId: 2 }))).toEqual({
        result: { ok: true, data: "new" },
        refreshed: pageOf("p3"),
      });
      expect(await plain.project.findUnique({ where: { id: 3 } })).toMatchObject({
        name: "new",
        orgId: 1,
      });
      expect(await projects.mutation({ ...anyone, input }, save)("3", { name: "newer" })).toEqual({
        ok: true,
      });
    });

    test("refreshes before a redirect, and not after a failure", async () => {
      const leave = projects.mutation(anyone, () => redirect("/done"));
      expect(await inAction(() => outcomeOf(leave("3")))).toEqual({
        result: "307 /done",
        refreshed: pageOf("p3"),
      });
      expect((await inAction(() => leave("4"))).refreshed).toEqual([]);
    });

    test("in bulk, refreshes each row that it was given", async () => {
      const touch = projects.bulkMutation({ ...anyone, skip: ["not-found"] }, () => {});
      const { result, refreshed } = await inAction(() => touch(["3", "2", "1"]));
      expect(result).toEqual({ ok: true, skipped: ["2"] });
      expect(new Set(refreshed)).toEqual(new Set([...pageOf("p3"), ...pageOf("web")]));
    });
  });

  describe("a taken key", () => {
    const input = z.looseObject({});
    const update = projects.mutation({ ...anyone, input }, (row, data) =>
      db.project.update({ where: { id: row.id }, data }),
    );
    const taken = ["This is already taken."];

    test.each([
      ["a mapped column under a name that was cut", { slug: "web" }, { slug: taken }],
      ["a named index", { name: "n4" }, { name: taken }],
      ["the primary key", { id: 4 }, { id: taken }],
      ["both of its fields", { orgId: 2, slug: "web" }, { orgId: taken, slug: taken }],
    ])("marks %s", async (_, data, errors) => {
      const codes = Object.fromEntries(Object.keys(errors).map((name) => [name, ["taken"]]));
      expect(await update("3", data)).toEqual({
        ok: false,
        reason: "taken",
        errors,
        codes,
        values: data,
      });
    });

    test("marks the field of a nested write, and else the form", async () => {
      const create = (data) =>
        db.project.updateByKey([1], {
          data: { envs: { create: { id: 9, slug: "prod", ...data } } },
        });
      const addEnv = projects.mutation({ ...anyone, input }, (_, data) =>
        db.$transaction([create(data)]),
      );
      expect((await addEnv("1", { slug: "prod" })).errors).toEqual({ slug: taken });
      expect((await addEnv("1", {})).errors).toEqual({ $form: taken });
    });
  });

  test("forbidden is said only of a row that the user may read", async () => {
    const handler = vi.fn();
    const mutation = projects.mutation({ authorize: (row) => row.id !== 3 }, handler);
    const results = await Promise.all(
      ["3", "4", "2", "9", "junk", { id: 1 }, ["1"], 1, null].map((key) => mutation(key)),
    );
    expect(results.map(({ reason }) => reason)).toEqual([
      "forbidden",
      "forbidden",
      ...Array(7).fill("not-found"),
    ]);
    expect(results[2]).toEqual(results[3]);
    expect(handler).not.toHaveBeenCalled();
  });

  test("each call form reaches the same row, and keeps what was typed but no secret", async () => {
    const options = {
      ...anyone,
      input: z.object({ name: z.string().min(3) }),
      attributes: attributes({ normalize: { name: [strip] } }),
      secret: ["pin"],
    };
    const mutation = projects.mutation(options, (row, data, { fail }) =>
      fail({ name: `${row.id} ${data.name}` }),
    );
    const typed = [
      ["name", " abc "],
      ["pin", "1234"],
    ];
    const [bare, keyed] = [formOf(...typed), formOf(["$key.project.id", "1"], ...typed)];
    for (const args of [
      ["1", Object.fromEntries(typed)],
      ["1", bare],
      ["1", null, bare],
      [keyed],
      [{ ok: true }, keyed],
    ]) {
      expect(await mutation(...args)).toEqual({
        ok: false,
        reason: "invalid",
        errors: { name: ["1 abc"] },
        codes: { name: ["invalid"] },
        values: { name: " abc " },
      });
    }
    expect(await mutation("1", { name: " a " })).toMatchObject({
      reason: "invalid",
      errors: { name: [expect.stringContaining("3")] },
    });
    expect(await mutation({ id: 1 }, null, keyed)).toMatchObject({ reason: "not-found" });
  });

  test("a row that vanishes during the write is not found, and any other error is thrown", async () => {
    const vanishing = (write) =>
      projects.mutation(anyone, async (row) => {
        await plain.project.deleteMany({ where: { id: 3 } });
        await write(row);
      });
    const addEnv = (projectId) => db.env.create({ data: { id: 9, projectId, slug: "x" } });
    expect(await vanishing(({ id }) => addEnv(id))("3")).toMatchObject({ reason: "not-found" });
    await plain.project.create({ data: { id: 3, orgId: 1, slug: "p3" } });
    expect(await vanishing((row) => db.project.deleteByKey(row))("3")).toMatchObject({
      reason: "not-found",
    });
    await expect(vanishing(() => addEnv(99))("1")).rejects.toMatchObject({ code: "P2003" });
  });

  test("a bulk mutation skips only what it is told to, and refuses too many before any lookup", async () => {
    const report = (rows, _, { fail, skipped }) =>
      fail({ $form: [rows.map((row) => row.id).join(), skipped.join()] });
    const run = (options, params) =>
      projects.bulkMutation({ ...anyone, ...options }, report)(params);
    expect((await run({ skip: ["not-found"] }, ["9", "3", "2", "1", "3"])).errors.$form).toEqual([
      "3,1",
      "9,2",
    ]);
    expect((await run({ skip: ["not-found"] }, ["1", "4"])).reason).toBe("forbidden");
    expect((await run({}, ["1", "2"])).reason).toBe("not-found");
    expect((await run({ skip: ["not-found"] }, ["1", { id: { not: 0 } }])).reason).toBe(
      "not-found",
    );
    const sent = await sentBy(async () =>
      expect((await run({ limit: 2 }, ["1", "2", "3"])).reason).toBe("too-many"),
    );
    expect(sent).toEqual([]);
  });

  describe("a handler", () => {
    const byRoute = resource(routes.project, find.project({ select: { id: true } }));
    const call = async (handler, path, init) => {
      const response = await handler(new Request(`http://app.test/orgs/${path}`, init));
      return [response.status, await response.json(), response.headers.get("cache-control")];
    };
    const json = (row) => Response.json(row);

    test("has only what the finder selects, and decodes the URL once", async () => {
      await plain.project.createMany({
        data: [
          { id: 5, orgId: 1, slug: "a%41" },
          { id: 6, orgId: 1, slug: "aA" },
        ],
      });
      const get = (path) => call(byRoute.handler(json), path);
      expect(await get("acme/projects/a%2541")).toEqual([200, { id: 5 }, "private, no-store"]);
      expect((await get("acme/projects/a%41"))[1]).toEqual({ id: 6 });
      for (const path of ["other/projects/web", "acme/projects/a%b", "%00/projects/web"]) {
        expect(await get(path)).toEqual([404, { error: "Not found" }, "private, no-store"]);
      }
    });

    test("needs authorize for a write, and refuses one from another origin", async () => {
      const status = async (options, path, headers) =>
        (await call(byRoute.handler(options, json), path, { method: "DELETE", headers }))[0];
      const web = "acme/projects/web";
      await expect(status({}, web)).rejects.toThrow("a DELETE handler needs { authorize }");
      expect([
        await status(anyone, web),
        await status(anyone, web, { origin: "http://app.test" }),
      ]).toEqual([200, 200]);
      for (const headers of [
        { origin: "http://else.test" },
        { origin: "null" },
        { "sec-fetch-site": "same-site" },
      ]) {
        expect(await status(anyone, web, headers)).toBe(403);
      }
      expect(
        await status({ ...anyone, origins: ["http://else.test"] }, web, {
          origin: "http://else.test",
          "sec-fetch-site": "cross-site",
        }),
      ).toBe(200);
      expect([
        await status({ authorize: () => false }, web),
        await status(anyone, "acme/projects/p4"),
        await status(anyone, "other/projects/web"),
      ]).toEqual([403, 403, 404]);
    });
  });
});
