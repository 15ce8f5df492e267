import { execFileSync } from "node:child_process";
import { PrismaClient } from "../../examples/saas/generated/prisma/client";
import { toolEnv } from "../../scripts/support/run.js";
import { expect, FORBIDDEN, setCookie, submit, testOf } from "../support/test.ts";

const test = testOf("SAAS", PrismaClient);
const once = { tag: "@once" };
const jsOnly = { tag: "@js-only" };
const LINK = "/acme/links/acme.test/docs/v1.2";
const BAD_URL = "Enter a full URL, such as https://example.com.";

async function save(page, url) {
  await page.getByLabel("Leads to").fill(url);
  await submit(page, "Save");
}

async function add(page, key, url) {
  await page.getByLabel("Key").fill(key);
  await page.getByLabel("URL").fill(url);
  await submit(page, "Add");
}

test("next-safe-action keeps a URL that it refuses", async ({ page, open }) => {
  await open(LINK);
  await save(page, "nonsense");
  await expect(page.locator("main output")).toHaveText(BAD_URL);
  await expect(page.getByLabel("Leads to")).toHaveValue("nonsense");
  for (const url of ["https://example.com/saved", "https://example.com/again"]) {
    await save(page, url);
    await expect(page.getByText(`It leads to ${url}.`)).toBeVisible();
    await expect(page.locator("main output")).toBeEmpty();
  }
});

test(
  "next-safe-action writes as its middleware's user",
  once,
  async ({ page, open, baseURL, db }) => {
    await open(LINK);
    for (const user of ["audit", "outsider"]) {
      await setCookie(page, baseURL, "user", user);
      await save(page, "https://example.com/refused");
      await expect(page.locator("main output")).toHaveText(
        "This link no longer exists, or you can't change it.",
      );
    }
    expect(await db.link.count({ where: { url: { endsWith: "refused" } } })).toBe(0);
  },
);

test("an old tab puts its URL back only when it is saved again", async ({
  page,
  open,
  failed,
  db,
}) => {
  await open(LINK);
  await db.link.updateMany({
    where: { key: "docs/v1.2" },
    data: { url: "https://example.com/theirs" },
  });
  await failed("Save", "Someone else has changed this.");
  await expect(page.getByText("It leads to https://example.com/theirs.")).toBeVisible();
  await submit(page, "Save");
  await expect(page.getByText("It leads to https://example.com/2.")).toBeVisible();
});

test("react-hook-form shows a mutation's errors", async ({ page, open }) => {
  await open("/acme");
  const url = "https://example.com";
  for (const [typed, messages] of [
    [
      [" ", "nonsense"],
      ["Enter a key.", BAD_URL],
    ],
    [
      ["new", url],
      ["This is already taken.", ""],
    ],
    [
      ["\u200B", url],
      ["Leave out invisible characters.", ""],
    ],
    [
      ["k".repeat(201), `${url}/${"u".repeat(2000)}`],
      ["Use at most 200 characters.", "Use at most 2,000 characters."],
    ],
  ]) {
    await add(page, ...typed);
    await expect(page.locator("main").getByRole("alert")).toHaveText(messages);
    await expect(page.getByLabel("Key")).toHaveValue(typed[0]);
    await expect(page.getByLabel("URL")).toHaveValue(typed[1]);
  }
});

test(
  "react-hook-form checks the fields first, and shows a refusal",
  jsOnly,
  async ({ page, open, baseURL }) => {
    await open("/acme");
    await page.getByRole("button", { name: "Add" }).click();
    await expect(page.locator("main").getByRole("alert")).toHaveText([
      "Enter a key.",
      "Enter a URL.",
    ]);
    await setCookie(page, baseURL, "user", "audit");
    await add(page, "other", "https://example.com");
    await expect(page.locator("main output")).toContainText(FORBIDDEN);
  },
);

test("a link that is added from page 2 is shown, and the form is cleared", async ({
  page,
  open,
}) => {
  await open("/acme");
  await open(`/acme${await page.getByRole("link", { name: "Next" }).getAttribute("href")}`);
  for (const key of ["fresh", "fresher"]) {
    await add(page, key, "https://example.com");
    const first = page.getByRole("listitem").first();
    await expect(first).toHaveText(`acme.test/${key}`);
    await expect(first).toHaveAttribute("aria-current", "true");
    await expect(page.getByLabel("Key")).toHaveValue("");
  }
});

test(
  "offline, both forms say so and keep their text",
  jsOnly,
  async ({ page, open, context, errors }) => {
    for (const [path, labels, button, message] of [
      [LINK, ["Leads to"], "Save", "Try again."],
      ["/acme", ["Key", "URL"], "Add", "The server could not be reached."],
    ]) {
      await open(path);
      await context.setOffline(true);
      for (const label of labels) await page.getByLabel(label).fill("https://example.com");
      await page.getByRole("button", { name: button }).click();
      await expect(page.locator("main output")).toContainText(message);
      await expect(page.getByLabel(labels[0])).toHaveValue("https://example.com");
      await context.setOffline(false);
    }
    expect(errors.splice(0).join()).toContain("ERR_INTERNET_DISCONNECTED");
  },
);

test("a worker in plain Node acts for one user", once, async ({ db }) => {
  const env = toolEnv({ SAAS_DATABASE_URL: `file:${process.env.SAAS_DATABASE}` });
  const script = ["--tsconfig", "examples/saas/tsconfig.json", "e2e/example/run-worker.ts"];
  const cancel = (run) => execFileSync("tsx", [...script, "dev", run], { env, encoding: "utf8" });
  expect(["run_g1", "run_a1"].map(cancel)).toEqual(["refused\n", "Cancelled\n"]);
  expect(await db.run.count({ where: { status: "Cancelled" } })).toBe(1);
});
