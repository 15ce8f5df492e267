import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { adapterFor, createTables, startServer, startSqlite } from "../support/databases.ts";
import { generatedFor } from "./support/emulated.ts";
import { range } from "./support/suite.ts";
import { outcomeOf } from "./support/tenants.ts";

// The manual's recipes that promise something about a race, as they are printed, in the schemas that
// they are written for. Only the client and the login are this test's own.

const ROUNDS = 30;
const read = (path) => readFileSync(path, "utf8");
const printed = (page, name) =>
  new RegExp(`^\`\`\`ts\\n(// ${name}\\n.*?)^\`\`\``, "ms").exec(read(`docs/${page}`))[1];
const modelsOf = (path) => read(path).replace(/^(datasource|generator) .*?^\}/gms, "");

const SESSION = `import { AsyncLocalStorage } from "node:async_hooks";
export const user = new AsyncLocalStorage();
export const userId = async () => user.getStore();
export const currentUser = async () => ({ id: user.getStore() });
export const visibleStores = () => ({}), isOwner = () => true, canEdit = isOwner;`;

const APPS = {
  example: {
    schema: "examples/saas/prisma/schema.prisma",
    files: {
      "lib/db.ts": "export const { db } = globalThis.recipe;",
      "lib/session.ts": SESSION,
      "glue/resources.ts": read("examples/saas/glue/resources.ts"),
      "glue/routes.ts": read("examples/saas/glue/routes.ts"),
      "save.ts": printed("writes.md", "save.ts"),
      ...Object.fromEntries(
        ["invites.ts", "accept.ts", "keep.ts"].map((name) => [
          name,
          printed("signed-links.md", name),
        ]),
      ),
    },
  },
  app: {
    schema: "prisma/schema.prisma",
    files: {
      "db.ts": "export const { db } = globalThis.recipe;",
      "session.ts": SESSION,
      "routes.ts": read("app/routes.ts"),
      "rename.ts": printed("renames.md", "rename.ts"),
    },
  },
};

const PROVIDERS = [
  "sqlite",
  ...(process.env.TEST_POSTGRES_URL ? ["postgresql"] : []),
  ...(process.env.TEST_MARIADB_URL ? ["mysql"] : []),
];
process.env.LINK_SECRET = "a secret that is only for these tests";

/** Declares an app in a new database. Its `db`, and its modules by `load`, are there once the tests run. */
function appIn(name, provider, mode) {
  const app = {};
  let started;
  beforeAll(async () => {
    const { schema, files } = APPS[name];
    const { folder, PrismaClient, byKey } = await generatedFor(
      name,
      provider,
      modelsOf(schema),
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
    for (const [file, code] of Object.entries(files)) {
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
  describe("in the example's schema", () => {
    const app = appIn("example", provider, mode);
    const users = ["ann", "bob"];
    beforeAll(() => app.db.user.createMany({ data: users.map((id) => ({ id, email: id })) }));
    const newOrg = () => app.db.org.create({ data: { slug: crypto.randomUUID() } });

    test("of two tabs that edit one version, one is told that it is stale", async () => {
      const { saveLink } = await app.load("save.ts");
      const { Link } = await app.load("identities/index.ts");
      const { user } = await app.load("lib/session.ts");
      const { id: orgId } = await newOrg();
      await app.db.membership.createMany({
        data: users.map((userId) => ({ orgId, userId, role: "OWNER" })),
      });
      for (const key of range(ROUNDS, String)) {
        const link = await app.db.link.create({ data: { orgId, domain: "a", key, url: "" } });
        const urls = users.map((user) => `https://${user}.test`);
        const results = await Promise.all(
          urls.map((url, at) =>
            user.run(users[at], () => saveLink(Link.toParam(link), { url, version: 0 })),
          ),
        );
        const winner = results.findIndex(({ ok }) => ok);
        expect(results[1 - winner].errors).toEqual({ $form: ["Someone else has changed this."] });
        expect(await app.db.link.findByKey(link)).toMatchObject({ url: urls[winner], version: 1 });
      }
    });

    test.each(["accept.ts", "keep.ts"])("%s spends a link once", async (file) => {
      const { accept } = await app.load(file);
      const { invites } = await app.load("invites.ts");
      const { user } = await app.load("lib/session.ts");
      for (let round = 0; round < ROUNDS; round++) {
        const { id: orgId, slug } = await newOrg();
        const token = invites
          .path(await app.db.invite.create({ data: { orgId, email: "a" } }))
          .split("/")[2];
        const results = await Promise.all(
          users.map((id) => user.run(id, () => outcomeOf(accept(token)))),
        );
        const winner = results.indexOf(`307 /${slug}`);
        expect(results[1 - winner]).toMatchObject({ ok: false });
        expect(await app.db.membership.findMany({ where: { orgId } })).toMatchObject([
          { userId: users[winner] },
        ]);
        expect(await invites.check({ token })).toMatchObject({ ok: false });
      }
    });
  });

  describe("in the reference app's schema", () => {
    const app = appIn("app", provider, mode);

    test("two renames at once lose no name", async () => {
      const { rename, products } = await app.load("rename.ts");
      const { Product } = await app.load("identities/index.ts");
      await app.db.store.create({ data: { id: 7, name: "", slug: "a" } });
      for (const round of range(ROUNDS, String)) {
        const [sku, ...names] = ["A", "B", "C"].map((letter) => letter + round);
        const product = await app.db.product.create({
          data: { storeId: 7, sku, title: "", price: 1 },
        });
        const results = await Promise.all(
          names.map((name) => outcomeOf(rename(Product.by.uid.toParam(product), { sku: name }))),
        );
        expect(results).toEqual(names.map((name) => `307 /stores/7/products/${name}`));
        for (const id of [sku, ...names])
          expect(await outcomeOf(products.load({ storeId: "7", id }))).not.toBe(404);
      }
    });
  });
});
