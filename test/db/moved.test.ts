import { route } from "to-param";
import { attributes, downcase } from "to-param/attributes";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, expect, test } from "vitest";
import { inAction } from "./support/requests.ts";
import { LIMITED, onEachDatabase } from "./support/suite.ts";
import { INHERITED, memberOf, outcomeOf, seedTenants, tenantRoutes } from "./support/tenants.ts";

onEachDatabase(
  ({ plain, byKey, ids, sentBy }) => {
    const db = plain.$extends(
      byKey({ attributes: { Env: attributes({ normalize: { slug: [downcase] } }) } }),
    );
    const routes = tenantRoutes(ids);
    const rules = {
      org: () => memberOf(1),
      ...INHERITED,
      run: { through: "env", where: () => ({ hidden: false }) },
    };
    const find = finders(db, rules, { history: { model: "formerKey" } });
    const runs = resource(routes.run, find.run());
    const at = { org: "acme", project: "web", env: "prod", id: "run_1" };
    const load = (changes, options) =>
      outcomeOf(runs.load({ ...at, ...changes }, options).then((run) => run.id));
    const url = (changes) => {
      const { org, project, env, id } = { ...at, ...changes };
      return `307 /orgs/${org}/projects/${project}/env/${env}/runs/${id}`;
    };
    beforeEach(() => seedTenants(plain));

    async function rename(model, id, data, finder = find) {
      const before = await plain[model].findUnique({ where: { id } });
      const after = await plain[model].update({ where: { id }, data });
      await resource(ids[model[0].toUpperCase() + model.slice(1)], finder[model]()).renamed(
        before,
        after,
      );
    }

    test("renamed refreshes both pages, and those below them", async () => {
      const before = await runs.load(at);
      const after = { ...before, ...(await db.run.updateByKey(before, { data: { code: "b" } })) };
      const { refreshed } = await inAction(() => runs.renamed(before, after));
      expect(refreshed).toEqual([
        ...[before, after].map(ids.Run.by.code.cacheTag),
        ...[before, after].map((run) => routes.run.path(run)),
        `${routes.run.pattern}/layout`,
      ]);
      expect(await load()).toBe(url({ id: "b" }));
    });

    test("a key is tried as the rules would store it, and without a final mark", async () => {
      expect(await load({ env: "PROD" })).toBe(url());
      for (const id of ["run_1.", "run_1)", "run_1%2C", "run_1)."])
        expect(await load({ id })).toBe(url());
      expect(await load({ env: "PROD", id: "run_1." })).toBe(url());
      expect([
        await load({ env: "PROD" }, { intent: "write" }),
        await load({ id: "run_1...." }),
        await load({ id: "run_1~2E" }),
      ]).toEqual([404, 404, 404]);
    });

    test("a hit costs no extra query, and a miss a bounded number", async () => {
      const bare = resource(routes.run, finders(db, rules).run());
      expect((await sentBy(() => load())).length).toBe((await sentBy(() => bare.load(at))).length);
      expect((await sentBy(() => load({ id: "None." }))).length).toBeLessThanOrEqual(24);
    });

    test("every former name leads straight to today's, also after A to B to A", async () => {
      await rename("run", 1, { code: "b" });
      await rename("run", 1, { code: "c" });
      expect([await load(), await load({ id: "b" })]).toEqual([url({ id: "c" }), url({ id: "c" })]);
      await rename("run", 1, { code: "run_1" });
      expect([await load(), await load({ id: "c" })]).toEqual([1, url()]);
      expect([await load({ id: "c" }, { intent: "write" }), await runs.find("c")]).toEqual([
        404,
        null,
      ]);
      expect(await load({ id: "c", org: "other" })).toBe(404);
    });

    test("a renamed parent redirects its children, renamed or not", async () => {
      await rename("org", 1, { slug: "apex" });
      await rename("env", 1, { slug: "live" });
      expect(await load()).toBe(url({ org: "apex", env: "live" }));
      await rename("run", 1, { code: "b" });
      expect(await load()).toBe(url({ org: "apex", env: "live", id: "b" }));
      expect(await load({ id: "run_2" })).toBe(404);
    });

    test("a live row wins a name, even one that the user can't see", async () => {
      await rename("run", 1, { code: "b" });
      await plain.run.create({ data: { id: 9, envId: 1, code: "run_1", number: 9 } });
      expect(await load()).toBe(9);
      await plain.run.update({ where: { id: 9 }, data: { hidden: true } });
      expect(await load()).toBe(404);
      await plain.run.update({ where: { id: 9 }, data: { hidden: false, envId: 2 } });
      expect(await load()).toBe(404);

      await rename("org", 1, { slug: "apex" });
      await rename("org", 2, { slug: "acme" });
      expect(await load({ id: "b" })).toBe(404);
    });

    test("a row that is hidden or deleted is not redirected to", async () => {
      await rename("run", 1, { code: "b", hidden: true });
      expect(await load()).toBe(404);
      await plain.run.delete({ where: { id: 1 } });
      expect(await load()).toBe(404);
    });

    test("a key longer than an index is remembered, with its query", async () => {
      const name = "茶".repeat(700);
      await plain.prompt.create({ data: { id: 1, projectId: 1, name, version: 2 } });
      await rename("prompt", 1, { name: "tea", version: 3 });
      const props = { params: { ...at, name: [name] }, searchParams: { version: "2", tab: "a" } };
      expect(await outcomeOf(resource(routes.prompt, find.prompt()).load(props))).toBe(
        "307 /orgs/acme/projects/web/prompts/tea?version=3&tab=a",
      );
    });

    test("a lasting key that changes is refused", async () => {
      const byCode = finders(db, rules, {
        history: { model: "formerKey", lasting: { run: "code" } },
      });
      await expect(rename("run", 1, { code: "b" }, byCode)).rejects.toThrow(
        "It is in the lasting key code",
      );
    });

    test("a stale title or row-derived segment goes to today's URL", async () => {
      const titled = route("/[env]/[id]", ids.Run, {
        title: (run) => `Run ${run.code}`,
        segments: { env: (run) => run.env.slug },
        needs: ["code", "env.slug"],
      });
      const include = { env: true };
      for (const finder of [
        find.run({ include }),
        { find: (key) => db.run.findByKey(key, { include }) },
      ]) {
        const of = (params, options) =>
          outcomeOf(
            resource(titled, finder)
              .load(params, options)
              .then((run) => run.id),
          );
        expect(await of({ env: "prod", id: "run-run-1--1" })).toBe(1);
        for (const id of ["1", "old--1"])
          expect(await of({ env: "prod", id })).toBe("307 /prod/run-run-1--1");
        expect(await of({ env: "wrong", id: "run-run-1--1" })).toBe("307 /prod/run-run-1--1");
        const write = { intent: "write" };
        expect([
          await of({ env: "prod", id: "old--1" }, write),
          await of({ env: "wrong", id: "1" }, write),
        ]).toEqual([1, 404]);
      }
    });
  },
  { also: LIMITED },
);
