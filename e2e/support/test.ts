import { test as base, expect } from "@playwright/test";
import { PrismaLibSql } from "@prisma/adapter-libsql";
import { PrismaClient } from "../../app/generated/prisma/client";

async function restoreSeed(adapter, seed) {
  const connection = await adapter.connect();
  const sql = "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'";
  const { rows } = await connection.queryRaw({ sql, args: [], argTypes: [] });
  const copies = rows.map(
    ([table]) =>
      `DELETE FROM main."${table}"; INSERT INTO main."${table}" SELECT * FROM seed."${table}";`,
  );
  await connection.executeScript(
    `PRAGMA foreign_keys = OFF; ATTACH '${seed}' AS seed; BEGIN; ${copies.join(" ")} COMMIT;`,
  );
  await connection.dispose();
}

/** Tests of a served app on SQLite. Each starts from the seed. */
export function testOf(app, Client = PrismaClient) {
  return testOfServer(app).extend({
    db: [
      // oxlint-disable-next-line no-empty-pattern -- as above
      async ({}, provide) => {
        const url = `file:${process.env[`${app}_DATABASE`]}`;
        const adapter = new PrismaLibSql({ url, timeout: 5000 });
        await restoreSeed(adapter, process.env[`${app}_SEED`]);
        const db = new Client({ adapter });
        await provide(db);
        await db.$disconnect();
      },
      { auto: true },
    ],
  });
}

/** Tests of one served app. Each fails on any error in the console. */
export function testOfServer(app) {
  return base.extend({
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern
    baseURL: ({}, provide) => provide(process.env[`${app}_URL`]),

    /** A test that expects a refusal takes the errors that it expects out of this list. */
    errors: [
      async ({ page }, provide) => {
        const errors = [];
        page.on("pageerror", (error) => errors.push(error.message));
        page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
        await provide(errors);
        expect(errors).toEqual([]);
      },
      { auto: true },
    ],

    /** Opens a page and, with JavaScript on, waits until React has taken it over. */
    open: ({ page, javaScriptEnabled }, provide) =>
      provide(async (path) => {
        const response = await page.goto(path);
        if (javaScriptEnabled)
          await page.locator("next-route-announcer").waitFor({ state: "attached" });
        return response;
      }),

    /** Clicks a button whose mutation must fail, and say so beside its form. */
    failed: ({ page }, provide) =>
      provide(async (button, message) => {
        await submit(page, button);
        await expect(page.locator("form output", { hasText: message })).toBeVisible();
      }),

    /** Clicks a button whose action must answer 404. */
    refused: ({ page, errors }, provide) =>
      provide(async (button) => {
        expect((await submit(page, button)).status()).toBe(404);
        await expect.poll(() => errors.join()).toContain("status of 404");
        errors.splice(0, Infinity, ...errors.filter((error) => !error.includes("status of 404")));
      }),
  });
}

export async function submit(page, name) {
  const answered = page.waitForResponse((response) => response.request().method() === "POST");
  await page.getByRole("button", { name, exact: true }).first().click();
  return answered;
}

/** Changes the keys that a page's forms hold, as the browser's owner can. */
export function tamper(page, value) {
  return page
    .locator('input[name^="$key."]:not([name*="["])')
    .evaluateAll((inputs, to) => inputs.forEach((input) => (input.value = to)), value);
}

export function setCookie(page, baseURL, name, value) {
  return page.context().addCookies([{ name, value, url: baseURL }]);
}

export { expect };

export const NOT_FOUND = "This no longer exists";
export const FORBIDDEN = "You are not allowed";

/** The status of a page, and where it redirects to. */
export async function answerTo(request, path, headers) {
  const response = await request.get(path, { maxRedirects: 0, headers });
  return [response.status(), response.headers().location].filter(Boolean).join(" ");
}

/** The proxy's rewrite is relative, so that the server does not fetch the page from itself. */
export async function expectNotFoundInPlace(request, path) {
  for (const headers of [{}, { "x-forwarded-proto": "https" }]) {
    const response = await request.get(path, { headers });
    expect([response.status(), response.headers()["x-middleware-rewrite"]]).toEqual([
      404,
      "/_not-found",
    ]);
  }
}
