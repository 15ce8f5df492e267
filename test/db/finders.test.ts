import fc from "fast-check";
import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { finders, grouping } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { isFullSweep } from "../support/sweep.ts";
import { LIMITED, onEachDatabase, range } from "./support/suite.ts";
import { INHERITED, memberOf, outcomeOf, seedTenants, tenantRoutes } from "./support/tenants.ts";

onEachDatabase(
  ({ isMongo, db, plain, byKey, connect, ids, provider, sentBy }) => {
    const routes = tenantRoutes(ids);
    const findFor = (userId, client = db) =>
      finders(client, { org: () => memberOf(userId), ...INHERITED, share: () => ({}) });
    const at = { org: "acme", project: "web", env: "prod", id: "run_1" };
    const load = (target, finder, params = at) => outcomeOf(resource(target, finder).load(params));

    describe("two tenants that share every slug", () => {
      beforeEach(() => seedTenants(plain));

      test("a row comes with the parents' fields that its path needs, and no others", async () => {
        const run = await load(routes.run, findFor(1).run({ select: { number: true } }));
        expect(run).toEqual({
          number: 1,
          code: "run_1",
          env: { slug: "prod", project: { slug: "web", org: { slug: "acme" } } },
        });
        expect(routes.run.path(run)).toBe("/orgs/acme/projects/web/env/prod/runs/run_1");
        const own = await plain.run.findUnique({ where: { id: 1 }, include: routes.run.include });
        expect(routes.run.path(own)).toBe(routes.run.path(run));
      });

      test("a row is found under its own URL and under no other", async () => {
        const finder = findFor(2).run();
        expect(await load(routes.run, finder, { ...at, org: "other" })).toBe(404);
        expect(await load(routes.runOfProject, finder, { ...at, org: "other" })).toBe(404);
        expect(await load(routes.runOfProject, finder)).toMatchObject({ id: 1 });
        expect(await load(routes.numbered, finder, { ...at, id: "1" })).toMatchObject({ id: 1 });
        expect(await load(routes.numbered, finder, { ...at, id: "1", org: "other" })).toMatchObject(
          {
            id: 2,
          },
        );
        expect(
          await load(routes.numbered, findFor(1).run(), { ...at, id: "1", org: "other" }),
        ).toBe(404);
      });

      test.runIf(provider === "mysql")(
        "a slug that the collation forgives leads to the row's own URL",
        async () => {
          for (const org of ["ACME", "acme%20"]) {
            expect(await load(routes.run, findFor(1).run(), { ...at, org })).toBe(
              "307 /orgs/acme/projects/web/env/prod/runs/run_1",
            );
          }
        },
      );

      test.skipIf(isMongo)(
        "one statement finds and authorises it, and joins each table once",
        async () => {
          const [{ query }] = await sentBy(() => load(routes.run, findFor(1).run()));
          expect([query.match(/JOIN/g).length, query.includes("Member")]).toEqual([3, true]);
        },
      );

      test.each(["~00", "%00", "a%b", "~FF", "~null", "", "x".repeat(20_000), ["a"], null])(
        "bad input is a 404 in any segment (%#)",
        async (junk) => {
          for (const name of Object.keys(at)) {
            expect(
              await load(routes.numbered, findFor(2).run(), { ...at, id: "1", [name]: junk }),
            ).toBe(404);
          }
        },
      );

      test("a segment with no value is the app's mistake, and throws", async () => {
        const runs = resource(routes.numbered, findFor(2).run());
        for (const name of Object.keys(at))
          await expect(runs.load({ ...at, id: "1", [name]: undefined })).rejects.toThrow(
            `[${name}] has no value`,
          );
      });

      const wrap = ({ args, query }) => query({ ...args, where: { AND: [args.where, {}] } });
      const setAnd = ({ args, query }) => query({ ...args, where: { ...args.where, AND: [] } });
      const clients = [
        db,
        ...[wrap, setAnd].map(($allOperations) =>
          db.$extends({ query: { run: { $allOperations } } }),
        ),
      ];

      test.each([
        null,
        { OR: [] },
        { OR: [{}] },
        { AND: [{ OR: [] }] },
        { members: { some: { OR: [] } } },
        memberOf(9),
      ])("the rule %j shows no row, however it is nested", async (filter) => {
        for (const client of clients) {
          const find = finders(client, { org: () => filter, ...INHERITED });
          expect(await load(routes.run, find.run())).toBe(404);
          expect(await resource(routes.run, find.run()).findMany(["run_1", "run_2"])).toEqual([
            null,
            null,
          ]);
          expect(
            (await resource(routes.run, find.run()).list({ params: {}, searchParams: {} })).rows,
          ).toEqual([]);
          const where = await find.run.where();
          expect([
            await client.run.count({ where }),
            await plain.env.count({ where: { runs: { some: { AND: [where] } } } }),
          ]).toEqual([0, 0]);
        }
      });

      test.each([
        [() => memberOf(undefined), "the rule.members.some.userId is undefined"],
        [() => undefined, "the rule gave undefined"],
        [() => true, "the rule gave true"],
      ])("a rule with an undefined throws (%#)", async (org, message) => {
        await expect(load(routes.run, finders(db, { org, ...INHERITED }).run())).rejects.toThrow(
          message,
        );
      });

      test("a rule gets the intent, a finder's where gets the params, and a client may be made for each request", async () => {
        const org = ({ intent }) => (intent === "write" ? null : {});
        const find = finders(async () => db, {
          org,
          ...INHERITED,
          run: { through: "env", where: () => ({ hidden: false }) },
        });
        const byState = route("/[state]/[id]", ids.Run);
        const runs = resource(
          byState,
          find.run({ where: ({ params }) => ({ env: { slug: params.state } }) }),
        );
        expect(await outcomeOf(runs.load({ state: "prod", id: "1" }))).toMatchObject({ id: 1 });
        expect(await outcomeOf(runs.load({ state: "test", id: "1" }))).toBe(404);
        expect(await outcomeOf(runs.load({ state: "prod", id: "1" }, { intent: "write" }))).toBe(
          404,
        );
        await plain.run.updateMany({ data: { hidden: true } });
        expect(await outcomeOf(runs.load({ state: "prod", id: "1" }))).toBe(404);
      });

      test("either of two relations shows a row, and a null one shows none", async () => {
        const links = [
          { projectId: 1 },
          { runId: 1 },
          { projectId: 2, runId: 1 },
          { projectId: 2 },
          {},
        ];
        await plain.share.createMany({ data: links.map((link, id) => ({ id, ...link })) });
        const seen = async (org) => {
          const find = finders(db, { org, ...INHERITED, share: { through: ["project", "run"] } });
          return (await resource(ids.Share, find.share()).findMany(range(5, String))).map(Boolean);
        };
        expect(await seen(() => memberOf(1))).toEqual([true, true, true, false, false]);
        expect(await seen(() => ({}))).toEqual([true, true, true, true, false]);
      });

      test("a null part finds a row only when asked to", async () => {
        await plain.share.create({ data: { id: 1 } });
        const find = finders(db, { share: () => ({}) });
        for (const [options, row] of [
          [{}, null],
          [{ nulls: true }, { id: 1 }],
        ]) {
          const shares = resource(ids.Share.by.token, find.share(options));
          expect([await shares.find("~null"), ...(await shares.findMany(["~null"]))]).toMatchObject(
            [row, row],
          );
        }
      });

      test("a key field in the query string falls back to the latest, but not for a write", async () => {
        await plain.prompt.createMany({
          data: [1, 2, 3].map((id) => ({ id, projectId: 1, name: "a/b.c", version: id })),
        });
        const prompts = resource(routes.prompt, findFor(1).prompt());
        const version = async (searchParams, options) => {
          const found = await outcomeOf(
            prompts.load(
              { params: Promise.resolve({ ...at, name: ["a", "b.c"] }), searchParams },
              options,
            ),
          );
          return found.version ?? found;
        };
        expect([
          await version({}),
          await version({ version: "2" }),
          await version({}, { intent: "write" }),
        ]).toEqual([3, 2, 404]);
        for (const junk of ["9", "02", "", "x", "2147483648", ["1", "2"]])
          expect(await version({ version: junk })).toBe(404);
        await expect(prompts.load(at)).rejects.toThrow("Pass the page's whole props");
      });

      test("by() is the same resource under another key, and include serves only single rows", async () => {
        const runs = resource(routes.run, findFor(1).run({ include: { shares: true } })).by(
          ids.Run,
        );
        const [[listed, foreign], one] = [await runs.findMany(["1", "2"]), await runs.find("1")];
        expect([routes.run.path(listed), "shares" in listed, foreign, one.shares]).toEqual([
          routes.run.path(one),
          false,
          null,
          [],
        ]);
      });

      test("scope holds under every key", async () => {
        const scoped = resource(route("/[id]", ids.Project.by.orgId_slug, { scope: ["orgId"] }), {
          ...findFor(2).project(),
          scope: () => ({ orgId: 1 }),
        }).by(ids.Project);
        const overwrite = scoped.mutation({ authorize: () => true }, (row) =>
          db.project.updateByKey(row, { data: { name: "overwritten" } }),
        );
        expect([await scoped.find("1"), await scoped.find("2")]).toMatchObject([{ id: 1 }, null]);
        expect(await scoped.findMany(["1", "2"])).toMatchObject([{ id: 1 }, null]);
        expect((await scoped.list({ params: {}, searchParams: {} })).rows).toMatchObject([
          { id: 1 },
        ]);
        expect(await overwrite("2")).toMatchObject({ reason: "not-found" });
        expect(await plain.project.count({ where: { name: "overwritten" } })).toBe(0);
      });

      test("a global omit holds, but not for what a path needs", async () => {
        const client = connect({ omit: { org: { slug: true, secret: true } } });
        const project = await load(
          routes.project,
          findFor(1, client.$extends(byKey())).project({ include: { org: true } }),
        );
        expect(project.org).toEqual({ id: 1, slug: "acme" });
        await client.$disconnect();
      });

      test("groups nest under a parent's slug, and count only what the rule allows", async () => {
        const Versions = identity("Versions", { projectId: part.int(), name: part.string() });
        const groups = grouping(ids.Prompt, Versions, { projectId: "projectId", name: "name" });
        const groupRoute = routes.project.nest("/names/[name]", Versions, {
          fields: { projectId: "id" },
        });
        const data = [
          [1, "a"],
          [1, "b"],
          [1, "b"],
          [2, "b"],
        ].map(([projectId, name], id) => ({ id, projectId, name, version: id }));
        await plain.prompt.createMany({ data });
        const names = resource(
          groupRoute,
          findFor(1).prompt.groups(groups, { sorts: { most: { count: "desc" } } }),
        );

        const group = await names.load({ ...at, name: "b" });
        expect([group.count, groupRoute.path(group)]).toEqual([
          2,
          "/orgs/acme/projects/web/names/b",
        ]);
        expect(await outcomeOf(names.load({ ...at, org: "other", name: "b" }))).toBe(404);
        expect(
          (await names.findMany(["1-a", "2-b"])).map((one) => one && groupRoute.path(one)),
        ).toEqual(["/orgs/acme/projects/web/names/a", null]);
        const { rows } = await names.list({
          params: { org: "acme", project: "web" },
          searchParams: {},
        });
        expect(rows.map((one) => groupRoute.path(one).at(-1))).toEqual(["b", "a"]);
        expect(
          await outcomeOf(
            names.list({ params: { org: "other", project: "web" }, searchParams: {} }),
          ),
        ).toBe(404);
      });

      test("groups keep their own parents when those differ by a millisecond", async () => {
        const rows = [1, 2].map((id) => ({ id, at: new Date(id) }));
        await plain.reading.createMany({ data: rows });
        await plain.event.createMany({ data: rows.map((row) => ({ ...row, status: "OPEN" })) });
        const Burst = identity("Burst", { at: part.datetime(), tenant: part.int() });
        const burstRoute = route("/readings/[id]", ids.Reading.by.id).nest("/[tenant]", Burst, {
          fields: { at: "at" },
        });
        const bursts = grouping(ids.Event, Burst, { at: "at", tenant: "tenant" });
        const found = await resource(
          burstRoute,
          finders(db, { reading: () => ({}), event: () => ({}) }).event.groups(bursts),
        ).findMany(rows.map((row) => Burst.toParam([row.at, 1])));
        expect(found.map((one) => burstRoute.path(one))).toEqual([
          "/readings/1/1",
          "/readings/2/1",
        ]);
      });

      describe("list", () => {
        const sorts = { number: { number: "asc" }, newest: { id: "desc" } };
        const runs = resource(routes.run, findFor(1).run({ sorts }));
        const params = { org: "acme", project: "web", env: "prod" };
        const page = (query, options) =>
          runs.list(
            {
              params: Promise.resolve(params),
              searchParams: Promise.resolve(Object.fromEntries(new URLSearchParams(query))),
            },
            { take: 2, ...options },
          );
        const idsOf = ({ rows }) => rows.map((row) => row.id);
        beforeEach(() =>
          plain.run.createMany({
            data: [3, 4, 5, 6].map((id) => ({ id, envId: 1, code: `run_${id}`, number: id })),
          }),
        );

        test("its links lead through the pages and orders, and keep the rest of the query", async () => {
          const first = await page("q=a+b");
          expect([idsOf(first), first.sort, first.links.previous, first.links.first]).toEqual([
            [1, 3],
            "number",
            null,
            null,
          ]);
          const second = await page(first.links.next);
          expect([idsOf(second), second.links.first, second.links.sorted("newest")]).toEqual([
            [4, 5],
            "?q=a+b",
            "?q=a+b&sort=newest",
          ]);
          expect(idsOf(await page(second.links.previous))).toEqual([1, 3]);
          expect((await page(second.links.next)).links.next).toBeNull();
          expect(idsOf(await page((await page("sort=newest")).links.next))).toEqual([4, 3]);
          expect(routes.run.path(second.rows[0])).toBe(
            "/orgs/acme/projects/web/env/prod/runs/run_4",
          );
          expect(
            (await page("", { where: { number: 5 }, include: { shares: true } })).rows,
          ).toMatchObject([{ id: 5, shares: [] }]);
        });

        test("a bad cursor or sort gives the first page", async () => {
          const other = (await page("sort=newest")).links.next.replace("sort=newest", "");
          for (const query of [
            "after=junk",
            "before=~00",
            "sort=code",
            "sort=constructor",
            "after=1&before=2",
            other,
          ]) {
            expect(idsOf(await page(query))).toEqual([1, 3]);
          }
        });

        test("a missing or hidden parent is a 404, on a flat route too", async () => {
          const list = (of, given) =>
            outcomeOf(of.list({ params: given, searchParams: {} }).then(idsOf));
          expect(await list(runs, { ...params, env: "none" })).toBe(404);
          expect(await list(runs, { ...params, org: "other" })).toBe(404);
          expect(await list(runs, { org: "acme" })).toEqual([1, 3, 4, 5, 6]);
          const flat = resource(
            route("/envs/[envId]/runs/[id]", ids.Run.by.envId_number),
            findFor(1).run(),
          );
          expect([
            await list(flat, { envId: "1" }),
            await list(flat, { envId: "2" }),
            await list(flat, { envId: "x" }),
          ]).toEqual([[1, 3, 4, 5, 6], 404, 404]);
        });
      });
    });

    test.each([
      [{ project: "org" }, "inherits from Org, which has none"],
      [{ topic: "parent" }, "inherits in a circle"],
      [{ org: "projects" }, "is not one of its to-one relations"],
      [{ org: {} }, "says nothing of who may see a row"],
      [{ org: undefined }, "says nothing of who may see a row"],
      [
        { org: () => ({}), project: { through: "org", where: undefined } },
        "says nothing of who may see a row",
      ],
      [
        { org: () => ({}), project: { through: [], where: () => ({}) } },
        "says nothing of who may see a row",
      ],
    ])("a mistake in the rules fails at once (%#)", (rules, message) => {
      expect(() => finders(db, rules)).toThrow(message);
    });

    test("a finder refuses another model's route, and a key that is not unique", async () => {
      expect(() => resource(routes.run, findFor(1).env())).toThrow('this finder is for "env"');
      expect(findFor(1).member).toBeUndefined();
      const bySlug = resource(ids.Env.by.projectId_slug.pick("slug"), findFor(1).env());
      await expect(bySlug.find("prod")).rejects.toThrow("slug is not a unique key");
    });

    test("on random trees, finders give what a plain search gives", async () => {
      const slug = fc.constantFrom("a", "b.c");
      const children = (more = {}) =>
        fc.uniqueArray(fc.record({ slug, ...more }), {
          minLength: 1,
          maxLength: 2,
          selector: (one) => one.slug,
        });
      const trees = children({
        isMember: fc.boolean(),
        projects: children({ envs: children({ runs: fc.array(fc.boolean(), { maxLength: 2 }) }) }),
      });
      const runs = resource(
        routes.numbered,
        finders(db, {
          org: () => memberOf(1),
          ...INHERITED,
          run: { through: "env", where: () => ({ hidden: false }) },
        }).run(),
      );
      let found = 0;

      async function check(tree) {
        for (const model of ["run", "env", "project", "member", "org"])
          await plain[model].deleteMany();
        const expected = new Map();
        let id = 0;
        for (const org of tree) {
          const members = { create: { userId: org.isMember ? 1 : 2 } };
          const orgId = (await plain.org.create({ data: { id: ++id, slug: org.slug, members } }))
            .id;
          for (const project of org.projects) {
            const projectId = (
              await plain.project.create({ data: { id: ++id, orgId, slug: project.slug } })
            ).id;
            for (const env of project.envs) {
              const envId = (
                await plain.env.create({ data: { id: ++id, projectId, slug: env.slug } })
              ).id;
              for (const [number, hidden] of env.runs.entries()) {
                await plain.run.create({
                  data: { id: ++id, envId, number, hidden, code: `r${id}` },
                });
                if (org.isMember && !hidden)
                  expected.set([org.slug, project.slug, env.slug, number].join(), id);
              }
            }
          }
        }
        for (const bits of range(16, (n) => [8, 4, 2, 1].map((bit) => Number(Boolean(n & bit))))) {
          const [org, project, env] = bits.map((bit) => ["a", "b.c"][bit]);
          const row = await outcomeOf(runs.load({ org, project, env, id: `${bits[3]}` }));
          expect(row.id ?? row).toBe(expected.get([org, project, env, bits[3]].join()) ?? 404);
        }
        const { rows } = await runs.list({ params: {}, searchParams: {} });
        expect(rows.map((row) => row.id)).toEqual([...expected.values()]);
        found += expected.size;
      }
      await fc.assert(fc.asyncProperty(fc.noBias(trees), check), {
        seed: 13,
        numRuns: isFullSweep ? 50 : 20,
      });
      expect(found).toBeGreaterThan(5);
    });
  },
  { also: LIMITED },
);
