import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { KeyCheckbox, KeyInput, selectedParams } from "to-param/react";
import { beforeEach, describe, expect, test } from "vitest";
import { formOf } from "./support/requests.ts";
import { onEachDatabase } from "./support/suite.ts";
import { seedTenants, tenantRoutes } from "./support/tenants.ts";

const html = (Input, props) => renderToStaticMarkup(createElement(Input, props));

/** What a browser sends for these inputs, with every box ticked. */
function submitted(Input, of, ...rows) {
  const page = rows.map((value) => html(Input, { of, value })).join("");
  return formOf(
    ...Array.from(page.matchAll(/name="(.*?)" value="(.*?)"/g), (found) => found.slice(1)),
  );
}

onEachDatabase(({ db, plain, ids, sentBy }) => {
  const { Project, Product } = ids;
  const bySlug = Project.by.orgId_slug;
  const route = tenantRoutes(ids).project;
  const find = finders(db, { org: () => ({}), project: "org" });
  const projects = resource(route, find.project());
  const anyone = { authorize: () => true, reply: (result) => result };
  const [p3, p4] = [3, 4].map((id) => ({ id, orgId: 1, slug: `p${id}`, name: `n${id}` }));
  const idsLeft = async () =>
    (await plain.project.findMany({ where: { id: { gt: 2 } }, orderBy: { id: "asc" } })).map(
      ({ id }) => id,
    );

  beforeEach(async () => {
    await seedTenants(plain);
    await plain.project.createMany({ data: [p3, p4] });
  });

  async function giveSlugAway() {
    await plain.project.update({ where: { id: 3 }, data: { slug: "renamed" } });
    await plain.project.create({ data: { id: 5, orgId: 1, slug: "p3", name: "n5" } });
  }

  describe.each([
    ["a finder", projects],
    [
      "a finder that selects no primary key",
      resource(route, find.project({ select: { name: true } })),
    ],
    ["a finder that omits it", resource(route, find.project({ omit: { id: true } }))],
    [
      "a find() of the app's own",
      resource(bySlug, { find: (key) => db.project.findFirst({ where: key }) }),
    ],
  ])("with %s, a form whose slug has passed to another row", (_, rows) => {
    test.each(["write", "read"])("is not found, with the intent %s", async (intent) => {
      const touch = rows.mutation({ ...anyone, intent }, (row) => row.name);
      const form = submitted(KeyInput, bySlug, p3);
      expect(await touch(form)).toEqual({ ok: true, data: "n3" });
      await giveSlugAway();
      expect(await touch(form)).toMatchObject({ ok: false, reason: "not-found" });
      expect((await touch(submitted(KeyInput, bySlug, { ...p3, id: 5 }))).data).toBe("n5");
    });

    test("fails in bulk, or skips that tick", async () => {
      const names = (some) => some.map((row) => row.name);
      const form = submitted(KeyCheckbox, bySlug, p4, p3);
      await giveSlugAway();
      expect((await rows.bulkMutation(anyone, names)(form)).reason).toBe("not-found");
      expect(await rows.bulkMutation({ ...anyone, skip: ["not-found"] }, names)(form)).toEqual({
        ok: true,
        data: ["n4"],
        skipped: ["1_p3"],
      });
    });
  });

  test("the check takes no further query, and shows the handler no further field", async () => {
    const show = resource(route, find.project({ select: { name: true } })).mutation(
      anyone,
      Object.keys,
    );
    const [checked, unchecked] = [p3, [1, "p3"]].map((row) => submitted(KeyInput, bySlug, row));
    const queriesOf = async (form) => (await sentBy(() => show(form))).map(({ query }) => query);
    expect(await queriesOf(checked)).toEqual(await queriesOf(unchecked));
    expect((await show(checked)).data.sort()).toEqual(["name", "org", "orgId", "slug"]);
  });

  test("the page does not spell the primary key", () => {
    const value = { storeId: 7, sku: "s3cret-t0ken", barcode: "b" };
    expect(html(KeyInput, { of: Product.by.barcode, value })).toMatch(
      /^<input type="hidden" name="\$key\.product\.barcode:\w{1,7}" value="b"\/>$/,
    );
  });

  test("ticks are read in order, and a failure restores them only on their own rows", async () => {
    const form = submitted(KeyCheckbox, bySlug, p4, p3, p4);
    expect(selectedParams(bySlug, form)).toEqual(["1_p4", "1_p3"]);
    const { values } = await projects.bulkMutation({ authorize: () => false }, () => {})(form);
    const isTicked = (value) =>
      html(KeyCheckbox, { of: bySlug, value, values }).includes("checked");
    expect([p3, p4, { ...p3, id: 5 }].map(isTicked)).toEqual([true, true, false]);
  });

  test("a find() that gives no primary key is refused", async () => {
    const touch = resource(bySlug, { find: (key) => key }).mutation(anyone, () => {});
    await expect(touch(submitted(KeyInput, bySlug, p3))).rejects.toThrow(
      "Project: the finder gave a row without its primary key (id)",
    );
  });

  test("a form keyed by history's lasting key outlives a change of the primary key", async () => {
    const history = { model: "formerKey", lasting: { project: "name" } };
    const lasting = finders(db, { project: () => ({}) }, { history });
    const touch = resource(Project.by.name, lasting.project()).mutation(anyone, (row) => row.id);
    const form = submitted(KeyInput, Project.by.name, p3);
    await plain.project.update({ where: { id: 3 }, data: { id: 9 } });
    expect(await touch(form)).toEqual({ ok: true, data: 9 });
  });

  test("ticks that send the primary key delete the ticked row after a rename", async () => {
    const remove = projects
      .by(Project)
      .bulkMutation({ ...anyone, skip: ["not-found"] }, (rows) => projects.deleteMany(rows));
    const form = submitted(KeyCheckbox, Project, p3);
    await giveSlugAway();
    expect(await remove(form)).toEqual({ ok: true, data: { count: 1 }, skipped: [] });
    expect(await idsLeft()).toEqual([4, 5]);
  });

  test("a form that sends another key of the model throws, and names both", async () => {
    const remove = projects.bulkMutation(anyone, (rows) => projects.deleteMany(rows));
    const removeOne = projects.mutation(anyone, (row) => projects.delete(row));
    const both = /Project: .* by the key \(id\), but .* by \(orgId, slug\)/;
    const mixed = formOf(
      ...submitted(KeyCheckbox, bySlug, p4),
      ...submitted(KeyCheckbox, Project, p3),
    );
    await expect(remove(submitted(KeyCheckbox, Project, p3))).rejects.toThrow(both);
    await expect(remove(mixed)).rejects.toThrow(both);
    await expect(removeOne(submitted(KeyInput, Project, p3))).rejects.toThrow(both);
    expect(await remove(submitted(KeyInput, ids.Org, { id: 1 }))).toMatchObject({ ok: true });
    expect(await idsLeft()).toEqual([3, 4]);
  });
});
