import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { chromium, expect } from "@playwright/test";
import { findChromium, QUIET_FLAGS } from "../support/chromium.js";
import { blocksOf, printedFiles } from "../support/manual.js";
import { run } from "../support/run.js";
import { appEnv } from "./adopt.js";
import { withServer } from "./server.js";

/** Follows "Getting started" as it is printed, in an empty folder, and adds the proxy. */
export async function walkThrough(cwd, tarball) {
  mkdirSync(cwd);
  cpSync(tarball, join(cwd, "../to-param", basename(tarball)));
  const options = { cwd, env: { PATH: appEnv(cwd).PATH } };
  const proxy = { path: "proxy.ts", code: printedFiles("deployment.md")["proxy.ts"] };
  for (const { path, code } of [...blocksOf("getting-started.md"), proxy]) {
    if (path) {
      mkdirSync(dirname(join(cwd, path)), { recursive: true });
      writeFileSync(join(cwd, path), code);
    } else run("sh", ["-ec", code], options);
  }
  run("next", ["build"], options);

  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
  try {
    await withServer(cwd, async (baseURL) => tryIt(await browser.newPage({ baseURL })));
  } finally {
    await browser.close();
  }
}

async function tryIt(page) {
  await page.goto("/orgs/acme", { waitUntil: "networkidle" });
  await page.getByLabel("Search").fill("Site 7");
  await page.keyboard.press("Enter");
  await expect(page.getByText("1 found")).toBeVisible();
  await page.getByRole("link", { name: "Site 7" }).click();

  await page.getByLabel("Name").fill("");
  await page.keyboard.press("Enter");
  await expect(page.getByText("Enter a name.")).toBeVisible();
  await page.getByLabel("Name").fill("Shop");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading")).toHaveText("Shop");

  await page.getByRole("link", { name: "Show in the list" }).click();
  await expect(page.locator('p[aria-current="true"]')).toContainText("Shop");
  expect((await page.goto("/orgs/globex/projects/site-7")).status()).toBe(404);
}
