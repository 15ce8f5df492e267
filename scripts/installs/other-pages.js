import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "@playwright/test";
import { blocksOf, guideModels, printedFiles } from "../support/manual.js";
import { root } from "../support/run.js";

const isPage = ({ code }) => /^export default async function Page/m.test(code);

/** Adds to the app of "Getting started" every page that another guide prints, and a scaffold. */
export async function addOtherPages(cwd, shell) {
  function write(path, text) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  const edit = (path, change) => write(path, change(readFileSync(join(cwd, path), "utf8")));

  const guides = readdirSync(join(root, "docs")).filter((name) =>
    /(?<!getting-started)\.md$/.test(name),
  );
  let count = 0;
  for (const blocks of guides.map((name) => blocksOf(name))) {
    for (const { code, path: printedAt } of blocks.some((one) => one.code.includes('"@/lib/'))
      ? blocks.filter(isPage)
      : []) {
      count++;
      const folder = printedAt ? dirname(printedAt) : `app/printed-${count}/[org]/[project]`;
      write(`${folder}/page.tsx`, code);
      for (const { path, code: beside } of blocks)
        if (path && code.includes(`"./${path.replace(/\.tsx?$/, "")}"`))
          write(`${folder}/${path}`, beside);
    }
  }
  // Only here are these two compiled.
  for (const [path, code] of Object.entries(printedFiles("libraries.md")))
    if (path.startsWith("app/")) write(path, code);
  expect(count).toBeGreaterThan(2);
  edit(
    "prisma/schema.prisma",
    (text) => text.slice(0, text.indexOf("\nmodel ") + 1) + guideModels(),
  );

  await shell(`npm install nuqs next-safe-action; npx prisma db push; npx prisma generate
    npx to-param scaffold Project --path admin --fields slug,orgId`);
  edit("app/admin/access.ts", (text) => text.replaceAll("return null;", "return {};"));
}

/** With JavaScript, as the other checks of the scaffold are without. */
export async function tryScaffold(browser, baseURL) {
  const page = await browser.newPage({ baseURL });
  const press = (name) => page.getByRole("button", { name }).click();
  const field = (name) => page.getByLabel(name, { exact: true }).filter({ visible: true });
  await page.goto("/admin/new", { waitUntil: "networkidle" });
  await field("Slug").fill("made");
  await field("Name").fill("Made");
  await press("Create");
  await expect(page.getByText("Choose one.")).toBeVisible();
  await field("Org").selectOption("2");
  await press("Create");
  await page.getByRole("link", { name: "Edit" }).click();

  const other = await browser.newPage();
  await expect(page).toHaveURL(/edit$/);
  await other.goto(page.url(), { waitUntil: "networkidle" });
  await other.getByLabel("Slug").fill("moved");
  await other.getByRole("button", { name: "Save" }).click();
  await expect(other.getByRole("definition")).toHaveText(["2", "moved", "Made"]);
  await field("Name").fill("Renamed");
  await press("Save");
  await expect(page.getByRole("definition")).toHaveText(["2", "moved", "Renamed"]);
}
