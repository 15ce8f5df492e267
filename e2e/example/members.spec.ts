import { PrismaClient } from "../../examples/saas/generated/prisma/client";
import { expect, FORBIDDEN, NOT_FOUND, setCookie, submit, testOf } from "../support/test.ts";

const test = testOf("SAAS", PrismaClient);
const jsOnly = { tag: "@js-only" };
const rowOf = (page, user) => page.locator(".members li", { hasText: new RegExp(`^ ?${user}`) });
const selectOf = (page, user) => page.getByLabel(`Role of ${user}`);
const tickOf = (page, user) => page.getByRole("checkbox", { name: user });
const shown = (page) => page.locator(".members label:visible");
const roleOf = async (db, userId) => (await db.membership.findFirst({ where: { userId } })).role;

/** Keeps the next action from the server, so that only the optimistic state can show. */
async function holdAction(page) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("/acme/members", (route) => released.then(() => route.continue()), { times: 1 });
  return release;
}

test("a role is saved, and OWNER can be undone", async ({ page, open, db, javaScriptEnabled }) => {
  await open("/acme/members");
  for (const role of ["OWNER", "VIEWER"]) {
    await selectOf(page, "dev").selectOption(role);
    if (!javaScriptEnabled) await rowOf(page, "dev").getByRole("button", { name: "Save" }).click();
    await expect.poll(() => roleOf(db, "dev")).toBe(role);
    await expect(selectOf(page, "dev")).toHaveValue(role);
  }
});

test(
  "a role shows at once, and rolls back on a refusal",
  jsOnly,
  async ({ page, open, db, baseURL }) => {
    await setCookie(page, baseURL, "user", "audit");
    await open("/acme/members");
    const release = await holdAction(page);
    await selectOf(page, "dev").selectOption("OWNER");
    await expect(selectOf(page, "dev")).toHaveValue("OWNER");
    release();
    await expect(rowOf(page, "dev")).toContainText(FORBIDDEN);
    await expect(selectOf(page, "dev")).toHaveValue("MEMBER");
    expect(await roleOf(db, "dev")).toBe("MEMBER");
  },
);

test(
  "a role can't be set on oneself, or on a row that is gone",
  jsOnly,
  async ({ page, open, db }) => {
    await open("/acme/members");
    await db.membership.deleteMany({ where: { userId: "dev" } });
    for (const [user, message] of [
      ["dev", NOT_FOUND],
      ["owner", FORBIDDEN],
    ]) {
      await selectOf(page, user).selectOption("VIEWER");
      await expect(rowOf(page, user)).toContainText(message);
    }
  },
);

test("a removal skips an owner and a row that is gone, and leaves the roles shown", async ({
  page,
  open,
  db,
}) => {
  await open("/acme/members");
  for (const user of ["dev", "design", "owner"]) await tickOf(page, user).check();
  await db.membership.deleteMany({ where: { userId: "dev" } });
  await submit(page, "Remove");
  await expect(page.locator("#remove output")).toHaveText(
    "No longer in this org: design, dev. Owners can't be removed: owner.",
  );
  await expect(shown(page)).toHaveText(["audit", "owner"]);
  await expect(selectOf(page, "audit")).toHaveValue("VIEWER");
  await expect(tickOf(page, "owner")).not.toBeChecked();
});

test("a removal with nothing ticked says what to do", async ({ page, open }) => {
  await open("/acme/members");
  await submit(page, "Remove");
  await expect(page.locator("#remove output")).toHaveText("Tick the members to remove.");
});

test("two quick choices of a role are no conflict", jsOnly, async ({ page, open, db }) => {
  await open("/acme/members");
  const release = await holdAction(page);
  for (const role of ["OWNER", "VIEWER"]) await selectOf(page, "dev").selectOption(role);
  release();
  await expect(rowOf(page, "dev")).toContainText("Saved.");
  expect(await roleOf(db, "dev")).toBe("VIEWER");
});

test("a conflict shows the role that is stored", jsOnly, async ({ page, open, db }) => {
  await open("/acme/members");
  await db.membership.updateMany({ where: { userId: "dev" }, data: { role: "OWNER" } });
  await selectOf(page, "dev").selectOption("VIEWER");
  await expect(selectOf(page, "dev")).toHaveValue("OWNER");
});

test("a removal shows at once", jsOnly, async ({ page, open }) => {
  await open("/acme/members");
  await tickOf(page, "dev").check();
  const release = await holdAction(page);
  const answered = submit(page, "Remove");
  await expect(shown(page)).toHaveText(["audit", "design", "owner"]);
  release();
  await answered;
});

test(
  "offline, each form says so and nothing is lost",
  jsOnly,
  async ({ page, open, context, errors }) => {
    await open("/acme/members");
    await tickOf(page, "design").check();
    await context.setOffline(true);
    await selectOf(page, "dev").selectOption("VIEWER");
    await page.getByRole("button", { name: "Remove" }).click();
    await expect(page.getByText("The server could not be reached.")).toHaveCount(2);
    await expect(selectOf(page, "dev")).toHaveValue("MEMBER");
    await expect(tickOf(page, "design")).toBeChecked();
    expect(errors.splice(0).join()).toContain("ERR_INTERNET_DISCONNECTED");
  },
);
