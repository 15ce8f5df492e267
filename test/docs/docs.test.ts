import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { blocksIn, printedFiles } from "../../scripts/support/manual.js";
import { root } from "../../scripts/support/run.js";
import { filesIn, read } from "./samples.ts";

const pages = [
  "README.md",
  "CHANGELOG.md",
  "CONTRIBUTING.md",
  "examples/saas/README.md",
  "examples/prisma-8/README.md",
  ...filesIn("docs", /\.md$/),
];

test.each(pages)("the links in %s lead somewhere", (page) => {
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [...read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("each step of the changelog has a before and an after in code", () => {
  const steps = read("CHANGELOG.md").split(/^### /m).slice(1);
  const lacking = steps.filter((step) => {
    const labels = blocksIn(step).map(({ code }) => /^(?:\/\/|#) (\w+)/.exec(code)?.[1]);
    return !labels.includes("Before") || !labels.includes("After");
  });
  expect(steps).not.toEqual([]);
  expect(lacking.map((step) => step.split("\n")[0])).toEqual([]);
});

test.each(["README.md", "docs/getting-started.md"])("%s installs this version", (page) => {
  const { version } = JSON.parse(read("package.json"));
  expect(read(page).match(/to-param-[\d.]+tgz/g)).toEqual([`to-param-${version}.tgz`]);
});

test.each(["locales.ts", "tenants.ts"])("the deployment page prints %s as it is tested", (name) => {
  expect(read("docs/deployment.md")).toContain(read(`e2e/fixtures/deployed/${name}`));
});

test.each(["add-link.ts", "link-form.tsx", "worker.ts"])(
  "the recipes print %s as it is tested",
  (name) => {
    expect(printedFiles("libraries.md")[name]).toBe(
      `// ${name}\n${read(`examples/saas/glue/${name}`)}`,
    );
  },
);
