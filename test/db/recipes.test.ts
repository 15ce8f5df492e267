import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { guideModels, printedFiles } from "../../scripts/support/manual.js";
import { adapterFor, createTables, startServer, startSqlite } from "../support/databases.ts";
import { generatedFor } from "./support/emulated.ts";
import { range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

// The manual's recipes that promise something about a race or a refusal, as they are printed, in the app that
// the guides build. Only the client and the login are this test's own.

const ROUNDS = 30;

const printed = printedFiles(
  "getting-started.md",
  "writes.md",
  "signed-links.md",
  "renames.md",
  "forms.md",
  "api.md",
);
const FILES = {
  ...printed,
  "lib/db.ts": "export const { db } = globalThis.recipe;",
  "lib/session.ts": `import { AsyncLocalStorage } from "node:async_hooks";
export const user = new AsyncLocalStorage();
export const currentUser = async () => ({ id: user.getStore(), isAdmin: true });`,
  // The page says to make this change.
  "delete.ts": printed["accept.ts"].replace(
    /invites\.update\(.*/,
    "invites.delete(invite, { tx });",
  ),
};

const PROVIDERS = [
  "sqlite",
  ...(process.env.TEST_POSTGRES_URL ? ["postgresql"] : []),
  ...(process.env.TEST_MARIADB_URL ? ["mysql"] : []),
];
process.env.LINK_SECRET = "a secret that is only for these tests";

/** Declares an app in a new database. Its `db`, and its modules by `load`, are there once the tests run. */
function appIn(provider, mode) {
  const app = {};
  let started;
  beforeAll(async () => {
    const { folder, PrismaClient, byKey } = await generatedFor(
      "guides",
      provider,
      guideModels(),
      mode,
    );
    started = [
      provider === "sqlite"
        ? startSqlite()
        : await startServer(provider === "mysql" ? "MariaDB" : "PostgreSQL"),
    ];
    const [{ database }] = started;
    await createTables(database, `${folder}/schema.prisma`);
    app.db = new PrismaClient({ adapter: adapterFor(database) }).$extends(byKey());
    for (const [file, code] of Object.entries(FILES)) {
      const root = relative(dirname(join(folder, file)), folder) || ".";
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(
        join(folder, file),
        code.replace(/"(@|\.)\/generated\//g, '"@/').replaceAll('"@/', `"${root}/`),
      );
    }
    globalThis.recipe = app;
    app.load = (file) => import(join(folder, file));
  });
  afterAll(async () => {
    await app.db.$disconnect();
    for (const { stop } of started) await stop();
  });
  return app;
}

describe.each(
  PROVIDERS.flatMap((provider) => ["foreignKeys", "prisma"].map((mode) => [provider, mode])),
)('on %s, with relationMode = "%s"', (provider, mode) => {
  const app = appIn(provider, mode);
  const users = ["first", "second"];
  const newOrg = () => app.db.org.create({ data: { slug: crypto.randomUUID() } });
  async function asEachUser(work) {
    const { user } = await app.load("lib/session.ts");
    return Promise.all(users.map((id) => user.run(id, () => outcomeOf(work(id)))));
  }

  async function asMember(work) {
    const org = await newOrg();
    await app.db.member.create({ data: { orgId: org.id, userId: "me" } });
    return (await app.load("lib/session.ts")).user.run("me", () => work(org.slug));
  }

  test("a form's failures are shown in German", async () => {
    const { addProject } = await app.load("actions.ts");
    const { inGerman } = await app.load("messages.ts");
    const shown = await asMember(async (org) => {
      const messages = [];
      for (const [param, slug] of [
        [org, "web"],
        [org, "web"],
        [org, ""],
        ["none", "app"],
      ]) {
        const { codes } = await addProject(param, { slug });
        messages.push(inGerman(codes?.slug ?? codes?.$form));
      }
      return messages;
    });
    expect(shown).toEqual([
      "",
      "Das ist schon vergeben.",
      "Die Eingabe ist ungültig.",
      "Das gibt es nicht mehr.",
    ]);
  });

  test("the API creates, lists, changes and deletes a project", async () => {
    const ofOrg = await app.load("app/api/[org]/route.ts");
    const ofProject = await app.load("app/api/[org]/[project]/route.ts");
    async function send(handlers, method, path, data) {
      const init = data && {
        body: JSON.stringify(data),
        headers: { "content-type": "application/json" },
      };
      const response = await handlers[method](
        new Request(`http://app.test${path}`, { method, ...init }),
      );
      return [response.status, response.body && (await response.json())];
    }
    await asMember(async (org) => {
      const [list, web] = [`/api/${org}`, { slug: "web", name: "Web" }];
      expect(await send(ofOrg, "POST", list, web)).toMatchObject([201, web]);
      expect(await send(ofOrg, "POST", list, web)).toMatchObject([
        409,
        { codes: { slug: ["taken"] } },
      ]);
      expect(await send(ofOrg, "GET", list)).toEqual([200, { projects: [web], next: null }]);
      expect(await send(ofProject, "PATCH", `${list}/web`, { name: "Site" })).toEqual([
        200,
        { slug: "web", name: "Site" },
      ]);
      expect(await send(ofProject, "DELETE", `${list}/web`)).toEqual([204, null]);
    });
  });

  test("of two tabs that edit one version, one is told that it is stale", async () => {
    const { save } = await app.load("save.ts");
    const { id: orgId } = await newOrg();
    await app.db.member.createMany({ data: users.map((userId) => ({ orgId, userId })) });
    for (const slug of range(ROUNDS, String)) {
      const project = await app.db.project.create({ data: { orgId, slug, name: "" } });
      const results = await asEachUser((name) => save(String(project.id), { name, version: 0 }));
      const winner = results.findIndex(({ ok }) => ok);
      expect(results[1 - winner].errors).toEqual({ $form: ["Someone else has changed this."] });
      expect(await app.db.project.findByKey(project)).toMatchObject({
        name: users[winner],
        version: 1,
      });
    }
  });

  test.each([
    ["accept.ts", 1],
    ["delete.ts", 0],
  ])("%s spends a link once", async (file, kept) => {
    const { accept } = await app.load(file);
    const { invites } = await app.load("invites.ts");
    for (let round = 0; round < ROUNDS; round++) {
      const { id: orgId } = await newOrg();
      const invite = await app.db.invite.create({ data: { orgId, email: "a" } });
      const token = invites.path(invite).split("/")[2];
      const results = await asEachUser(() => accept(token));
      const winner = results.indexOf("307 /");
      expect(results[1 - winner]).toMatchObject({ ok: false });
      expect(await app.db.member.findMany({ where: { orgId } })).toMatchObject([
        { userId: users[winner] },
      ]);
      expect(await app.db.invite.count({ where: { orgId } })).toBe(kept);
      expect(await invites.check({ token })).toMatchObject({ ok: false });
    }
  });

  test("two renames at once lose no name", async () => {
    const { rename, projects } = await app.load("rename.ts");
    const { id: orgId, slug: org } = await newOrg();
    for (const round of range(ROUNDS, String)) {
      const [first, ...slugs] = ["a", "b", "c"].map((letter) => letter + round);
      const { id } = await app.db.project.create({ data: { orgId, slug: first, name: "" } });
      const results = await Promise.all(
        slugs.map((slug) => outcomeOf(rename(String(id), { slug }))),
      );
      expect(results).toEqual(slugs.map((slug) => `307 /orgs/${org}/projects/${slug}`));
      for (const project of [first, ...slugs])
        expect(await outcomeOf(projects.load({ org, project }))).not.toBe(404);
    }
  });
});
