import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root, toolEnv } from "../../scripts/support/run.js";

const filesIn = (folder, pattern) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));
const read = (file) => readFileSync(join(root, file), "utf8");
const pages = ["README.md", "CONTRIBUTING.md", ...filesIn("docs", /\.md$/)];

/** A sample in JSDoc may use the library's exports without importing them. */
async function libraryImports() {
  const subpaths = ["", "/prisma", "/next", "/react", "/attributes", "/signed", "/testing"];
  const lines = subpaths.map(async (folder) => {
    const names = Object.keys(await import(`${root}/lib${folder}/index.ts`));
    return names.map((name) => [name, `to-param${folder}`]);
  });
  return (await Promise.all(lines)).flat();
}

function samplesIn(file, exported) {
  const isSource = file.startsWith("lib");
  const text = isSource ? read(file).replace(/^ *\* ?/gm, "") : read(file);
  return [...text.matchAll(/^```tsx?\n(.*?)^```/gms)].map(([, code], at) => {
    const isFree = (name) => !new RegExp(`(const|function|import \\{[^}]*) ${name}\\b`).test(code);
    const imports = exported
      .filter(([name]) => isSource && isFree(name))
      .map(([name, from]) => `import { ${name} } from "${from}";`);
    return [
      `${file.replace(/\W/g, "-")}-${at + 1}.tsx`,
      `${code}\n${imports.join("\n")}\nexport {};`,
    ];
  });
}

test("every sample in the docs and in JSDoc type-checks", async () => {
  const exported = await libraryImports();
  const files = [...pages, ...filesIn("lib", /(?<!\.test)\.tsx?$/)];
  const samples = files.flatMap((file) => samplesIn(file, exported));
  expect(samples.length).toBeGreaterThan(40);

  // One level below the root, as the files of a user's lib/ folder are.
  const folder = join(root, ".scratch-samples");
  mkdirSync(folder, { recursive: true });
  for (const [name, code] of samples) writeFileSync(join(folder, name), code);
  const paths = {
    "to-param": ["../lib/index.ts"],
    "to-param/*": ["../lib/*/index.ts"],
    "@/blog": ["../test/docs/blog.ts"],
    "@/*": ["../app/*"],
  };
  const include = ["./*.tsx", "../.next/types/routes.d.ts"];
  const config = { extends: "../tsconfig.json", compilerOptions: { paths }, include };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const { status, stdout } = spawnSync("tsc", ["--project", folder], { env: toolEnv() });
  rmSync(folder, { recursive: true });
  expect([String(stdout), status]).toEqual(["", 0]);
});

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
