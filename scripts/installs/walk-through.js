import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { chromium, expect as expectSoon } from "@playwright/test";
import { findChromium, QUIET_FLAGS } from "../support/chromium.js";
import { blocksOf } from "../support/manual.js";
import { startPglite } from "../support/pglite.js";
import { PRISMA_8_EXAMPLE } from "../support/prisma-8-example.js";
import { root, runQuietly } from "../support/run.js";
import { appEnv } from "./adopt.js";
import { addOtherPages, tryScaffold } from "./other-pages.js";
import { withServer } from "./server.js";

// `next dev` compiles each page when it is first opened.
const expect = expectSoon.configure({ timeout: 30_000 });

/** Prisma 8's command line does not install everywhere. Its work is done through the client that it uses. */
const WITHOUT_ITS_COMMAND_LINE = {
  "npm install --save-dev prisma": `cp "${join(root, PRISMA_8_EXAMPLE, "prisma/control.js")}" prisma`,
  "npx prisma contract emit": "rm prisma.config.ts; node prisma/control.js emit prisma",
  "npx prisma db init": "node prisma/control.js init prisma",
};

/** Follows "Getting started" for one Prisma as it is printed, in an empty folder. */
export async function walkThrough(folder, tarball, prisma) {
  cpSync(tarball, join(folder, "to-param", basename(tarball)));
  const cwd = join(folder, "my-app");
  const postgres = prisma === 8 ? await startPglite() : undefined;
  const env = { PATH: appEnv(cwd).PATH, DATABASE_URL: postgres?.url, LINK_SECRET: "x".repeat(32) };
  const shell = (code) => runQuietly("sh", ["-ec", code], { cwd, env });
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });

  async function serveAndTry(command, ...trials) {
    if (command === "start") await shell("npm run build");
    const logged = await withServer(
      cwd,
      async (baseURL) => {
        for (const trial of trials) await trial(browser, baseURL);
      },
      env,
      command,
    );
    expect(logged).toBe("");
  }
  try {
    const [start, ...blocks] = blocksOf("getting-started.md", prisma);
    // A reader answers yes when npx offers to fetch the command.
    const agreeing = { ...env, npm_config_yes: "true" };
    await runQuietly("sh", ["-ec", start.code], { cwd: folder, env: agreeing });
    for (const { path, code } of blocks) {
      if (path) {
        mkdirSync(dirname(join(cwd, path)), { recursive: true });
        writeFileSync(join(cwd, path), code);
      } else await shell(code.replace(/^.+$/gm, (line) => WITHOUT_ITS_COMMAND_LINE[line] ?? line));
    }
    if (prisma === 8) {
      await serveAndTry("start", tryAsTwoUsers(true));
      addPrintedOption(join(cwd, "next.config.ts"));
      return await serveAndTry("dev", tryAsTwoUsers(true));
    }

    await addOtherPages(cwd, shell);
    await serveAndTry("start", tryAsTwoUsers(true), tryAsTwoUsers(false), tryScaffold);
    // Once more, without Cache Components.
    writeFileSync(join(cwd, "next.config.ts"), "export default {};\n");
    await serveAndTry("start", tryAsTwoUsers(true));
  } finally {
    await browser.close();
    await postgres?.stop();
  }
}

/** The guide gives it in a sentence, since the rest of that file is create-next-app's. */
function addPrintedOption(config) {
  const guide = readFileSync(join(root, "docs/getting-started.md"), "utf8");
  const [, option] = /`(experimental: .*?)`/.exec(guide);
  writeFileSync(config, readFileSync(config, "utf8").replace("cacheComponents:", `${option}, $&`));
}

const tryAsTwoUsers = (javaScriptEnabled) => async (browser, baseURL) => {
  const context = await browser.newContext({ baseURL, javaScriptEnabled });
  const [first, second] = [await context.newPage(), await context.newPage()];
  const [project, name] = ["/orgs/acme/projects/site-29", crypto.randomUUID()];
  async function save(text) {
    await first.getByLabel("Name").fill(text);
    await first.getByRole("button", { name: "Save" }).click();
  }

  await first.goto("/", { waitUntil: "networkidle" });
  await expect(first.getByRole("link")).toHaveText(["acme"]);
  await first.getByRole("link").click();
  await first.locator(`a[href="${project}"]`).click();
  await save("");
  await expect(first.getByText("Enter a name.")).toBeVisible();
  await save(name);
  await expect(first.getByRole("heading")).toHaveText(name);

  await second.goto("/", { waitUntil: "networkidle" });
  await second.getByRole("button", { name: "Become other" }).click();
  await expect(second.getByRole("link")).toHaveText(["globex"]);
  expect((await second.goto(project)).status()).toBe(404);

  await save("Taken over");
  await expect(
    first.getByText(javaScriptEnabled ? "no longer exists" : "could not be found"),
  ).toBeVisible();
  await context.clearCookies();
  await second.goto(project);
  await expect(second.getByRole("heading")).toHaveText(name);
};
