import { defineConfig } from "@playwright/test";
import { findChromium, QUIET_FLAGS } from "../../scripts/support/chromium.js";

/** Runs the specs in these folders against production builds of these apps. */
export const configFor = (folders, apps) =>
  defineConfig({
    testDir: "e2e",
    testMatch: folders.map((folder) => `${folder}/*.spec.ts`),
    outputDir: `test-results/${apps.join("-")}`,
    metadata: { apps },
    globalSetup: "./e2e/support/servers.ts",
    // The tests share each app's database, which is reset before every one.
    workers: 1,
    timeout: 60_000,
    expect: { timeout: 10_000 },
    forbidOnly: Boolean(process.env.CI),
    reporter: "list",
    use: { launchOptions: { executablePath: findChromium(), args: QUIET_FLAGS } },
    projects: [
      { name: "js" },
      { name: "no-js", use: { javaScriptEnabled: false }, grepInvert: /@js-only|@once/ },
    ],
  });
