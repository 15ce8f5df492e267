import { execFileSync } from "node:child_process";
import { PrismaClient } from "../../examples/saas/generated/prisma/client";
import { toolEnv } from "../../scripts/support/run.js";
import { expect, FORBIDDEN, setCookie, submit, testOf } from "../support/test.ts";

const test = testOf("SAAS", PrismaClient);
const once = { tag: "@once" };

test(
  "next-safe-action writes as its middleware's user",
  once,
  async ({ page, open, baseURL, db }) => {
    await open("/acme/links/acme.test/docs/v1.2");
    async function save(url) {
      await page.getByLabel("Leads to").fill(url);
      await submit(page, "Save");
    }
    await save("nonsense");
    await expect(page.locator("main output")).toHaveText("Invalid URL");
    await expect(page.getByLabel("Leads to")).toHaveValue("nonsense");
    await save("https://example.com/saved");
    await expect(page.getByText("It leads to https://example.com/saved.")).toBeVisible();
    for (const user of ["audit", "outsider"]) {
      await setCookie(page, baseURL, "user", user);
      await save("https://example.com/refused");
      await expect(page.locator("main output")).toHaveText("You can't change this link.");
    }
    expect(await db.link.count({ where: { url: { endsWith: "refused" } } })).toBe(0);
  },
);

test("react-hook-form shows a mutation's errors", once, async ({ page, open, baseURL }) => {
  await open("/acme");
  const labels = page.locator("main form label");
  async function add(key, url) {
    await page.getByLabel("Key").fill(key);
    await page.getByLabel("URL").fill(url);
    await submit(page, "Add");
  }
  await add(" ", "nonsense");
  await expect(labels).toHaveText(["Key Enter a key.", "URL Invalid URL"]);
  await add("new", "https://example.com");
  await expect(labels).toHaveText(["Key This is already taken.", "URL"]);
  await add("fresh", "https://example.com");
  await expect(page.getByRole("listitem").first()).toHaveText("acme.test/fresh");
  await expect(page.getByLabel("Key")).toHaveValue("");
  await setCookie(page, baseURL, "user", "audit");
  await add("other", "https://example.com");
  await expect(page.locator("main output")).toContainText(FORBIDDEN);
});

test("a worker in plain Node acts for one user", once, async ({ db }) => {
  const env = toolEnv({ SAAS_DATABASE_URL: `file:${process.env.SAAS_DATABASE}` });
  const script = ["--tsconfig", "examples/saas/tsconfig.json", "e2e/example/run-worker.ts"];
  const cancel = (run) => execFileSync("tsx", [...script, "dev", run], { env, encoding: "utf8" });
  expect(["run_g1", "run_a1"].map(cancel)).toEqual(["refused\n", "Cancelled\n"]);
  expect(await db.run.count({ where: { status: "Cancelled" } })).toBe(1);
});
