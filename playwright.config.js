import { defineConfig } from "@playwright/test";
import { findChromium, QUIET_FLAGS } from "./scripts/support/chromium.js";

export default defineConfig({
  testDir: "e2e",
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
