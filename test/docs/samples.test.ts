import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { createJiti } from "jiti";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { guideModels, printedFiles } from "../../scripts/support/manual.js";
import { root, toolEnv } from "../../scripts/support/run.js";
import { generateInto } from "../support/prisma-cli.ts";
import { filesIn, read, samplesIn, write } from "./samples.ts";
import { withResultsChecked } from "./stated-results.ts";

// Those of the first are run by scripts/check-installs.js, and those of the second are the example's.
const PRINTED_WHOLE = ["docs/getting-started.md", "docs/libraries.md"];
const pages = ["README.md", "CHANGELOG.md", ...filesIn("docs", /\.md$/)].filter(
  (page) => !PRINTED_WHOLE.includes(page),
);
const sources = filesIn("lib", /(?<!\.test)\.tsx?$/);
const isFor8 = (file) => file.includes("prisma-8");
const for7 = [...pages, ...sources].filter((file) => !isFor8(file));
const usesLib = (file) => read(file).includes('"@/lib/');

const GUIDE_APP = ".scratch-guide-app";
const APPS = [
  {
    name: "the reference app",
    source: "app",
    files: for7.filter((file) => !usesLib(file)),
    least: 40,
    routeTypes: ["../.next/types/routes.d.ts"],
  },
  {
    name: "the guides' app",
    source: GUIDE_APP,
    files: for7.filter(usesLib),
    least: 15,
  },
  {
    name: "the app on Prisma 8",
    source: "examples/prisma-8",
    files: [...pages, ...sources].filter(isFor8),
    least: 6,
  },
];

beforeAll(async () => {
  const folder = join(root, GUIDE_APP);
  await generateInto(join(folder, "generated"), "sqlite", guideModels());
  const modules = Object.entries(printedFiles("getting-started.md", "api.md")).filter(([path]) =>
    path.startsWith("lib/"),
  );
  const clientOf = (entry) => [
    `generated/prisma/${entry}.ts`,
    `export * from "../client/${entry}";`,
  ];
  write(folder, [...modules, clientOf("client")]);
});
afterAll(() => rmSync(join(root, GUIDE_APP), { recursive: true }));

describe.each(APPS)("the samples for $name", ({ source, files, least, routeTypes = [] }) => {
  const samples = files.flatMap(samplesIn);
  // Each page's samples are one level below the root, as the files of a user's lib/ folder are.
  const folder = join(root, ".scratch-samples");
  afterAll(() => rmSync(folder, { recursive: true }));

  test("type-check", () => {
    expect(samples.length).toBeGreaterThan(least);
    const paths = {
      "to-param": ["../lib/index.ts"],
      "to-param/*": ["../lib/*/index.ts"],
      "@/blog": ["../test/docs/blog.ts"],
      "@/*": [`../${source}/*`],
    };
    const compilerOptions = { paths, rootDirs: [".", ".."] };
    const include = ["./*/*.tsx", ...routeTypes];
    const config = { extends: "../tsconfig.json", compilerOptions, include };
    write(folder, [...samples, ["tsconfig.json", JSON.stringify(config)]]);
    const { status, stdout } = spawnSync("tsc", ["--project", folder], { env: toolEnv() });
    expect([String(stdout), status]).toEqual(["", 0]);
  });

  const alias = { "@": join(root, source), "to-param": join(root, "dist") };
  const jiti = createJiti(folder, { alias, jsx: { runtime: "automatic" }, fsCache: false });
  const stating = samples
    .map(([name, code]) => [name, withResultsChecked(code)])
    .filter(([, code]) => code);

  test.each(stating)("%s gives the results that it states", async (name, code) => {
    const results = [];
    vi.stubEnv("APP_DATABASE_URL", `file:${join(folder, "empty.db")}`);
    vi.stubEnv("LINK_SECRET", "a secret that is only for these tests");
    vi.stubGlobal("stated", (given, stated) => results.push({ given, stated }));
    const path = name.replace(".tsx", ".run.tsx");
    write(folder, [...samples, [path, code]]);
    await jiti.import(join(folder, path));
    expect(results).not.toEqual([]);
    expect(results.map(({ given }) => given)).toEqual(results.map(({ stated }) => stated));
  });
});
