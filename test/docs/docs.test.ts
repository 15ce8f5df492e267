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
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  "examples/saas/README.md",
  ...filesIn("docs", /\.md$/),
];

/** A sample in JSDoc may use the library's exports without importing them. */
async function libraryImports() {
  const subpaths = [
    "",
    "/groups",
    "/prisma",
    "/next",
    "/react",
    "/attributes",
    "/signed",
    "/testing",
  ];
  const lines = subpaths.map(async (folder) => {
    const names = Object.keys(await import(`${root}/lib${folder}/index.ts`));
    return names.map((name) => [name, `to-param${folder}`]);
  });
  return [...new Map((await Promise.all(lines)).flat())];
}

/** A sample that starts with a name, as in `// routes.ts`, can be imported by the others of its page. */
function samplesIn(file, exported) {
  const isSource = file.startsWith("lib");
  const text = isSource ? read(file).replace(/^ *\* ?/gm, "") : read(file);
  return [...text.matchAll(/^```tsx?\n(.*?)^```/gms)].map(([, code], at) => {
    const isFree = (name) => !new RegExp(`(const|function|import \\{[^}]*) ${name}\\b`).test(code);
    const imports = exported
      .filter(([name]) => isSource && isFree(name))
      .map(([name, from]) => `import { ${name} } from "${from}";`);
    const name = /^\/\/ (\w+)\.ts\n/.exec(code)?.[1] ?? at + 1;
    return [
      `${file.replace(/\W/g, "-")}/${name}.tsx`,
      `${code}\n${imports.join("\n")}\nexport {};`,
    ];
  });
}

const files = [...pages, ...filesIn("lib", /(?<!\.test)\.tsx?$/)];
const usesExample = (file) => read(file).includes('"@/lib/db"');

test.each([
  ["the reference app", ".", "app", files.filter((file) => !usesExample(file)), 40],
  ["the example", "examples/saas", "examples/saas", files.filter(usesExample), 15],
])(
  "the samples in the docs and in JSDoc type-check against %s",
  async (_, app, source, some, least) => {
    const exported = await libraryImports();
    const samples = some.flatMap((file) => samplesIn(file, exported));
    expect(samples.length).toBeGreaterThan(least);

    // Each page's samples are one level below the root, as the files of a user's lib/ folder are.
    const folder = join(root, ".scratch-samples");
    for (const [name, code] of samples) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), code);
    }
    const paths = {
      "to-param": ["../lib/index.ts"],
      "to-param/*": ["../lib/*/index.ts"],
      "@/blog": ["../test/docs/blog.ts"],
      "@/*": [`../${source}/*`],
    };
    const compilerOptions = { paths, rootDirs: [".", ".."] };
    const include = ["./*/*.tsx", `../${app}/.next/types/routes.d.ts`];
    const config = { extends: "../tsconfig.json", compilerOptions, include };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const { status, stdout } = spawnSync("tsc", ["--project", folder], { env: toolEnv() });
    rmSync(folder, { recursive: true });
    expect([String(stdout), status]).toEqual(["", 0]);
  },
);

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

test.each(["locales.ts", "tenants.ts"])("the deployment page prints %s as it is tested", (name) => {
  expect(read("docs/deployment.md")).toContain(read(`e2e/fixtures/deployed/${name}`));
});
