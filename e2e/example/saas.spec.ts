import { PrismaClient } from "../../examples/saas/generated/prisma/client";
import { answerTo, expect, setCookie, testOf } from "../support/test.ts";

const test = testOf("SAAS", PrismaClient);
const once = { tag: "@once" };
const RUN = "/orgs/acme/projects/web/env/prod/runs/run_a1";
const PROMPT = "/project/prj_web/prompts/support/greeting";
const asOutsider = { cookie: "user=outsider" };

test("the home page leads to all nine", once, async ({ page, open, request }) => {
  await open("/");
  const paths = await page.locator("main code").allTextContents();
  expect(paths).toEqual([
    "/acme",
    "/acme/links/acme.test/new",
    "/api/links/acme.test/new",
    "/acme/analytics",
    "/acme/members",
    `${PROMPT}?version=1`,
    "/project/prj_web/users",
    RUN,
    expect.stringMatching(/^\/invite\/[\w~-]+$/),
  ]);
  for (const path of paths) expect(await answerTo(request, path), path).toBe("200");
  for (const path of paths.slice(0, -1)) {
    expect(await answerTo(request, path, asOutsider), path).toBe("404");
  }
});

test("links are listed newest first, and open at their own URLs", once, async ({ page, open }) => {
  for (const [key, path] of [
    ["docs/v1.2", "docs/v1.2"],
    ["café", "caf%C3%A9"],
    ["50% off", "50~25%20off"],
  ]) {
    await open("/acme");
    await page.getByRole("link", { name: key }).click();
    await expect(page.getByRole("heading", { level: 1 })).toHaveText(`acme.test/${key}`);
    await expect(page).toHaveURL(`/acme/links/acme.test/${path}`);
  }
  await open("/acme");
  const first = page.getByRole("listitem").first();
  await expect(first).toHaveText("acme.test/new");
  await page.getByRole("link", { name: "Next" }).click();
  await expect(first).toHaveText("acme.test/promo-4");
  await page.getByRole("link", { name: "Previous" }).click();
  await expect(first).toHaveText("acme.test/new");
});

test("the API gives a link as JSON", once, async ({ request }) => {
  expect(await (await request.get("/api/links/acme.test/docs/v1.2")).json()).toEqual({
    domain: "acme.test",
    key: "docs/v1.2",
    url: "https://example.com/2",
    updatedAt: expect.any(String),
  });
  expect(await answerTo(request, "/api/links/globex.test/new")).toBe("404");
});

test("a prompt is the version asked for, or the latest", once, async ({ page, open, request }) => {
  await open(`${PROMPT}?version=2`);
  await expect(page.getByRole("heading")).toHaveText("support/greeting, version 2");
  await page.getByRole("link", { name: "Latest version" }).click();
  await expect(page.getByRole("heading")).toHaveText("support/greeting, version 3");
  await expect(page).toHaveURL(PROMPT);
  expect(await answerTo(request, `${PROMPT}?version=two`)).toBe("404");
});

test("a user is a group of traces, also the one with no id", once, async ({ page, open }) => {
  for (const [name, segment, text] of [
    ["jane.doe@example.com", "jane.doe@example.com", "8 traces, which cost 72"],
    ["Anonymous", "~null", "4 traces, which cost 50"],
  ]) {
    await open("/project/prj_web/users");
    await page.getByRole("link", { name }).click();
    await expect(page.locator("main p")).toContainText(text);
    await expect(page).toHaveURL(`/project/prj_web/users/${segment}`);
  }
});

test("a run is found under its own parents alone", once, async ({ request, db }) => {
  await db.membership.create({ data: { orgId: "org_globex", userId: "owner", role: "VIEWER" } });
  const underGlobex = RUN.replace("acme", "globex");
  expect(await answerTo(request, underGlobex.replace("run_a1", "run_g1"))).toBe("200");
  expect(await answerTo(request, underGlobex)).toBe("404");
  expect(await answerTo(request, RUN.replace("prod", "~00"))).toBe("404");
});

test(
  "the busiest group of all time comes first, and can be selected",
  once,
  async ({ page, open, db }) => {
    await open("/acme/analytics");
    const items = page.getByRole("listitem");
    await expect(items).toHaveCount(20);
    const counts = (await items.allTextContents()).map((text) => Number(text.split(": ")[1]));
    const all = await db.click.groupBy({ by: ["country", "day"], _count: true });
    expect(counts).toEqual(
      all
        .map(({ _count }) => _count)
        .sort((a, b) => b - a)
        .slice(0, 20),
    );
    await items.first().getByRole("link").click();
    await expect(page.locator("output")).toContainText(`${counts[0]} clicks from US`);
    await expect(page).toHaveURL(/\?selected=US-\d{4}-\d\d-\d\d$/);
  },
);

test(
  "an invite opens for anyone, until it is sent again",
  once,
  async ({ page, open, request, db }) => {
    await open("/");
    const path = await page.locator("main code").last().textContent();
    const answer = await request.get(path, { headers: asOutsider });
    expect(await answer.text()).toContain("new.hire@example.com");
    await db.invite.updateMany({ data: { sentAt: new Date(Date.now() + 1000) } });
    expect(await answerTo(request, path)).toBe("404");
  },
);

test("an invite is accepted once", async ({ page, open, context, request, db }) => {
  await open("/");
  const path = await page.locator("main code").last().textContent();
  await context.addCookies([{ name: "user", value: "outsider", url: page.url() }]);
  await open(path);
  await page.getByRole("button", { name: "Accept" }).click();
  await expect(page).toHaveURL(/\/acme$/);
  const where = { userId: "outsider", org: { slug: "acme" } };
  expect(await db.membership.findMany({ where })).toMatchObject([{ role: "MEMBER" }]);
  expect(await answerTo(request, path)).toBe("404");
  await open(path);
  await expect(page.getByText("You have accepted this invite.")).toBeVisible();
});

test("a member can't spend an invite", async ({ page, open, failed, db }) => {
  await open("/");
  await open(await page.locator("main code").last().textContent());
  await failed("Accept", "You are already a member.");
  expect(await db.invite.findMany()).toMatchObject([{ acceptedBy: null }]);
});

test("an empty list says so", once, async ({ page, open, baseURL }) => {
  await setCookie(page, baseURL, "user", "outsider");
  await open("/globex/analytics");
  await expect(page.getByText("No link has been clicked yet.")).toBeVisible();
  await open("/project/prj_other/users");
  await expect(page.getByText("This project has no traces yet.")).toBeVisible();
});
