// Each form of the example: sent once, double-clicked and from a stale tab, with and without JavaScript.
import { PrismaClient } from "../../examples/saas/generated/prisma/client";
import { expect, FORBIDDEN, NOT_FOUND, setCookie, testOf } from "../support/test.ts";
import { doubleClick, repeatNextPost } from "./repeat-post.ts";

const test = testOf("SAAS", PrismaClient);

const [MINE, THEIRS] = ["https://example.com/mine", "https://example.com/theirs"];
const NO_PAGE = "There is no such page";
const CHANGED = "Someone else has changed this";
const theLink = { domain: "acme.test", key: "new" };

const valuesOf = async (model, field, where) =>
  (await model.findMany({ where })).map((row) => row[field]);
const rolesOf = (db, userId) => valuesOf(db.membership, "role", { orgId: "org_acme", userId });
const setRole = (userId, role) => (db) =>
  db.membership.updateMany({ where: { userId }, data: { role } });
const removeMember = (userId) => (db) => db.membership.deleteMany({ where: { userId } });
const changeLink = (data) => (db) => db.link.updateMany({ where: theLink, data });
const renameOrg = (db) => db.org.update({ where: { id: "org_acme" }, data: { slug: "apex" } });

// `shows` is what the page then says, `at` is where it has moved to, and `leaves` is what `stored` then gives.
const FORMS = {
  "switch user": {
    path: "/acme",
    fill: (page) => page.getByLabel("User").selectOption("outsider"),
    button: "Switch user",
    stored: async (_, page) => (await page.context().cookies()).map(({ value }) => value),
    shows: "/globex/members",
    leaves: ["outsider"],
    stale: {
      "the user left their org": {
        change: removeMember("outsider"),
        shows: "Open an invite’s link to join one",
      },
      "the user was deleted": {
        change: (db) =>
          removeMember("outsider")(db).then(() => db.user.delete({ where: { id: "outsider" } })),
        shows: "/acme/members",
        leaves: [],
      },
    },
  },

  "add a link": {
    path: "/acme",
    async fill(page) {
      await page.getByLabel("Key").fill("fresh");
      await page.getByLabel("URL").fill(MINE);
    },
    button: "Add",
    stored: (db) => valuesOf(db.link, "url", { key: "fresh" }),
    shows: "acme.test/fresh",
    leaves: [MINE],
    stale: {
      "the key was taken": {
        change: changeLink({ key: "fresh", url: THEIRS }),
        shows: "This is already taken.",
        leaves: [THEIRS],
      },
      "the org was renamed": { change: renameOrg, shows: "apex.test/fresh" },
      "the user was removed": {
        change: removeMember("owner"),
        shows: NOT_FOUND,
        withoutJs: NO_PAGE,
        leaves: [],
      },
    },
  },

  "save a URL": {
    path: "/acme/links/acme.test/new",
    fill: (page) => page.getByLabel("Leads to").fill(MINE),
    button: "Save",
    stored: (db) => valuesOf(db.link, "url", { url: { in: [MINE, THEIRS] } }),
    shows: `It leads to ${MINE}.`,
    leaves: [MINE],
    stale: {
      "the URL was changed": {
        change: changeLink({ url: THEIRS }),
        shows: CHANGED,
        leaves: [THEIRS],
      },
      "the link was renamed": { change: changeLink({ key: "newer" }), shows: "acme.test/newer" },
      "the link was deleted": {
        change: (db) => db.link.deleteMany({ where: theLink }),
        shows: "This link no longer exists",
        withoutJs: NO_PAGE,
        leaves: [],
      },
    },
  },

  "set a role": {
    path: "/acme/members",
    // With JavaScript, the choice itself sends the form.
    async send(page, javaScriptEnabled) {
      const select = page.getByLabel("Role of dev");
      await select.selectOption("VIEWER");
      if (!javaScriptEnabled)
        await page.locator("form", { has: select }).getByRole("button").click();
    },
    stored: (db) => rolesOf(db, "dev"),
    shows: "Saved.",
    leaves: ["VIEWER"],
    stale: {
      "the role was changed": {
        change: setRole("dev", "OWNER"),
        shows: CHANGED,
        leaves: ["OWNER"],
      },
      "the org was renamed": { change: renameOrg, shows: "4 members", at: "/apex/members" },
      "the member was removed": {
        change: removeMember("dev"),
        shows: NOT_FOUND,
        withoutJs: "3 members", // the form has gone with its row
        leaves: [],
      },
    },
  },

  "remove a member": {
    path: "/acme/members",
    fill: (page) => page.getByRole("checkbox", { name: "dev" }).check(),
    button: "Remove",
    stored: (db) => rolesOf(db, "dev"),
    shows: "No longer in this org: dev.",
    leaves: [],
    stale: {
      "the member was removed": { change: removeMember("dev") },
      "the org was renamed": { change: renameOrg, shows: "3 members", at: "/apex/members" },
      "the member became an owner": {
        change: setRole("dev", "OWNER"),
        shows: "Owners can't be removed: dev.",
        leaves: ["OWNER"],
      },
      "the user is no longer an owner": {
        change: setRole("owner", "MEMBER"),
        shows: FORBIDDEN,
        leaves: ["MEMBER"],
      },
      "the user was removed": { change: removeMember("owner"), shows: NO_PAGE, leaves: ["MEMBER"] },
    },
  },

  "accept an invite": {
    path: "/",
    async fill(page, { open, baseURL }) {
      const path = await page.getByRole("link", { name: "An invite" }).getAttribute("href");
      await setCookie(page, baseURL, "user", "outsider");
      await open(path);
    },
    button: "Accept",
    stored: (db) => rolesOf(db, "outsider"),
    shows: "Recent links",
    leaves: ["MEMBER"],
    stale: {
      "the org was renamed": { change: renameOrg },
      "someone else accepted it": {
        change: (db) => db.invite.updateMany({ data: { acceptedBy: "dev" } }),
        shows: NOT_FOUND,
        withoutJs: NO_PAGE,
        leaves: [],
      },
      "it was withdrawn": {
        change: (db) => db.invite.deleteMany(),
        shows: NOT_FOUND,
        withoutJs: NO_PAGE,
        leaves: [],
      },
      "the user accepted it, and was removed": {
        change: (db) => db.invite.updateMany({ data: { acceptedBy: "outsider" } }),
        shows: NO_PAGE,
        leaves: [],
      },
    },
  },
};

for (const [name, form] of Object.entries(FORMS)) {
  const stale = Object.entries(form.stale).map(([what, row]) => [`after ${what}`, row]);
  const cases = { once: {}, "on a double click": { isDouble: true }, ...Object.fromEntries(stale) };
  for (const [how, row] of Object.entries(cases))
    test(`${name}, ${how}`, async ({ page, open, baseURL, db, errors, javaScriptEnabled }) => {
      const { change, isDouble, at, shows, withoutJs = shows, leaves } = { ...form, ...row };
      const message = javaScriptEnabled ? shows : withoutJs;
      await open(form.path);
      await form.fill?.(page, { open, baseURL });
      await change?.(db);
      if (isDouble) await repeatNextPost(page);

      if (form.send) await form.send(page, javaScriptEnabled);
      else if (isDouble) await doubleClick(page, form.button, javaScriptEnabled);
      else await page.getByRole("button", { name: form.button, exact: true }).click();

      await expect(page.locator("main").getByText(message)).toBeVisible();
      if (at) await expect(page).toHaveURL(at);
      await expect(page.locator("main button:disabled")).toHaveCount(0);
      const said = await page.locator("main :is(output, [role=alert])").allTextContents();
      expect(said.filter((text) => text && !text.includes(message))).toEqual([]);
      expect(await form.stored(db, page)).toEqual(leaves);
      if (message === NO_PAGE)
        errors.splice(0, Infinity, ...errors.filter((error) => !error.includes("status of 404")));
    });
}

test(
  "the second click of a slow double click sends nothing",
  { tag: "@js-only" },
  async ({ page, open }) => {
    await open("/acme/members");
    await page.evaluate(() => addEventListener("submit", () => (document.title = "Sent")));
    await page.getByRole("button", { name: "Remove" }).hover();
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    expect(await page.title()).toBe("Nine pages");
  },
);
