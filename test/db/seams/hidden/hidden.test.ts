import fc from "fast-check";
import { route } from "to-param";
import { resource } from "to-param/next";
import { describe, expect, test } from "vitest";
import { isFullSweep } from "../../../support/sweep.ts";
import { inNewDatabase } from "../../support/own-schema.ts";
import { propsOf } from "../../support/requests.ts";
import { PRISMA_8 } from "../../support/suite.ts";
import { outcomeOf } from "../../support/tenants.ts";
import { queries } from "./queries.ts";
import {
  changeHidden,
  deleteHidden,
  MODELS,
  ruleDraws,
  rulesOf,
  store,
  visibleIn,
  worlds,
} from "./tables.ts";

// The strongest form of the promise: changing or deleting what the viewer can't see changes nothing
// that they are given. Once it is all gone, plain Prisma must also agree, so nothing visible is missed.

const ORGS = ["org1", "org2", "org3", "former1", "former2", "former3", "renamed1", "renamed2"];

function resourcesOf({ db, ids, finders }, draw, { select, sort }) {
  const find = finders(db, rulesOf(draw), { history: { model: "formerKey" } });
  const finder = find.task({ select, sorts: { drawn: sort } });
  const projectRoute = route("/[org]", ids.Org.by.slug).nest("/[project]", ids.Project);
  return {
    flat: resource(route("/[id]", ids.Task), finder),
    nested: resource(projectRoute.nest("/[id]", ids.Task), finder),
    projects: resource(projectRoute, find.project({ select: { text: true } })),
  };
}

/** A result, a redirect, a 404 or a refusal's message, as JSON would carry it. */
const answerOf = (asking) =>
  outcomeOf(asking).then(
    (answer) => JSON.parse(JSON.stringify(answer ?? null)),
    (error) =>
      error instanceof TypeError || error.name === "WriteError"
        ? error.message
        : Promise.reject(error),
  );

async function batchesOf(tasks, options) {
  const batches = [];
  for await (const rows of tasks.batches({ ...options, size: 2 })) batches.push(rows);
  return batches;
}

async function pagesOf(tasks, params, where) {
  const pages = [];
  for (let link = "?"; link && pages.length < 10; link = pages.at(-1)?.links?.next)
    pages.push(await answerOf(tasks.list(propsOf(link, params), { where, take: 3, total: true })));
  return pages;
}

/** All that the viewer is given for one query, through each kind of entry point. */
async function answersTo(app, world, draw, query, at) {
  const { flat, nested, projects } = resourcesOf(app, draw, query);
  const { where } = query;
  const task = world.task[at % world.task.length];
  const { orgId } = world.project[task.projectId - 1];
  const params = { org: `org${orgId}`, project: `${task.projectId}` };
  const under = { project: { id: task.projectId } };
  const id = `${task.id}`;
  const reply = flat.mutation({ authorize: () => true, reply: (row) => row }, (row) => row);
  const get = nested.handler((row) => Response.json(row));
  const ofProject = [];
  for (const org of at ? [] : ORGS)
    ofProject.push(
      await answerOf(projects.list(propsOf("?", { org }))),
      await answerOf(projects.load({ ...params, org })),
    );
  return {
    ofProject,
    all: await answerOf(flat.all({ where })),
    batches: await answerOf(batchesOf(flat, { where })),
    under: await answerOf(flat.all({ where, under })),
    batchesUnder: await answerOf(batchesOf(nested, { where, under })),
    pages: await pagesOf(flat, {}, where),
    nestedPages: await pagesOf(nested, params, where),
    found: await answerOf(flat.findMany(["1", "2", "3", id], { where })),
    neighbours: await answerOf(flat.neighbours({ id: task.id }, { where })),
    loaded: await answerOf(nested.load({ ...params, id })),
    fetched: await answerOf(
      get(new Request(`http://app.test/${params.org}/${params.project}/${id}`)).then((one) =>
        one.json(),
      ),
    ),
    replied: await answerOf(reply(id)),
    updated: await answerOf(flat.update({ id: task.id }, { text: task.text })),
  };
}

/** Every org has had another slug, which history knows. */
async function storeWithHistory({ db, ids, finders }, world) {
  await store(db, { ...world, org: world.org.map((org) => ({ ...org, slug: `former${org.id}` })) });
  const find = finders(db, { org: () => ({}) }, { history: { model: "formerKey" } });
  for (const { id, slug } of world.org)
    await resource(ids.Org, find.org()).update({ id }, { slug });
}

/** A required relation's hidden row can't be deleted, so plain Prisma still sees it. */
const readsRequiredRow = (query) => /"(author|org)"/.test(JSON.stringify(query));

const directionIn = (sort) =>
  typeof sort === "string" ? sort : directionIn(Object.values(sort)[0]);

function declare(app) {
  test("what is hidden changes nothing that the viewer is given", async () => {
    const seen = { rows: 0, compared: 0 };
    const cases = fc.tuple(worlds, ruleDraws, fc.array(queries, { minLength: 8, maxLength: 8 }));
    const property = fc.asyncProperty(fc.noBias(cases), async ([world, draw, asked]) => {
      const { db } = app;
      const visible = visibleIn(world, draw);
      async function answers() {
        const all = [];
        for (const [at, query] of asked.entries())
          all.push(await answersTo(app, world, draw, query, at));
        return all;
      }
      await storeWithHistory(app, world);
      const first = await answers();
      await changeHidden(db, visible, draw);
      expect(await answers()).toEqual(first);
      await deleteHidden(db, visible, draw);
      expect(await answers()).toEqual(first);

      for (const [at, { select, where, sort }] of asked.entries()) {
        const { all, pages, batches, under } = first[at];
        if (typeof all === "string") continue;
        seen.rows += all.length;
        expect([pages.flatMap(({ rows }) => rows), pages[0].total]).toEqual([all, all.length]);
        expect(batches.flat()).toEqual(all);
        const { projectId } = world.task[at % world.task.length];
        expect(under).toEqual(all.filter(({ id }) => world.task[id - 1].projectId === projectId));
        if (draw.isPublic || readsRequiredRow(asked[at])) continue;
        const orderBy = [sort, { id: directionIn(sort) }];
        expect(app.asOnPrisma7(all)).toEqual(await db.task.findMany({ select, where, orderBy }));
        seen.compared++;
      }
    });
    await fc.assert(property, { seed: 29, numRuns: isFullSweep ? 20 : 6, endOnFailure: true });
    expect([seen.rows > 20, seen.compared > 3]).toEqual([true, true]);
  });
}

inNewDatabase(["SQLite", "PostgreSQL", "MariaDB", PRISMA_8], "hidden", MODELS, declare);

describe("with relationJoins", () => {
  inNewDatabase(["PostgreSQL"], "hidden-joins", MODELS, declare, { features: ["relationJoins"] });
});
