import { spawnSync } from "node:child_process";
import { findChromium, isProgram } from "./support/chromium.js";
import { root, run, runLanes, step, toolEnv } from "./support/run.js";

async function ensureBrowser() {
  const { chromium } = await import("@playwright/test");
  const browser = findChromium() ?? chromium.executablePath();
  if (isProgram(browser)) return;
  if (process.env.CHROMIUM_PATH) {
    console.error(`CHROMIUM_PATH is ${browser}, which is not a program.`);
    process.exit(1);
  }
  step("Installing Chromium for Playwright");
  const install = ["node_modules/playwright/cli.js", "install", "chromium"];
  const options = { cwd: root, env: toolEnv(), stdio: "inherit" };
  if (spawnSync(process.execPath, install, options).status === 0) return;
  console.error(`
The tests need Chromium, and it could not be downloaded. Install it, then run npm test again:
  Debian or Ubuntu:  sudo apt-get install chromium
  macOS:             brew install --cask google-chrome
If it is not on your PATH, set CHROMIUM_PATH to the program.`);
  process.exit(1);
}

run("node", ["scripts/generate.js"]);
await ensureBrowser();

const browser = process.env.FULL_SWEEP
  ? [
      ["playwright", "test"],
      ["playwright", "test", "--config", "playwright.others.config.js"],
    ]
  : [["playwright", "test", "--project", "js"]];

// The browser and the database tests each keep one core busy. The others follow the browser's.
step("Browser tests, with the others beside them");
await runLanes(
  [...browser, ["vitest", "run", "--project", "!db"]],
  [
    ["vitest", "run", "--project", "db"],
    ["tsc", "--project", "test/types"],
  ],
);
