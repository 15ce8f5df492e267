import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { toolEnv } from "../../scripts/support/run.js";
import { entries, manifest, packed } from "./support/packed.ts";

const { app, installed, tarball, files } = packed();
const PEERS = ["next", "#next/*", "react", "@prisma/orm-postgres", "node:*"];
const read = (path: string) => readFileSync(join(installed, path), "utf8");

test.each([
  ["publint", ["run", tarball, "--strict"]],
  ["attw", [tarball, "--profile", "esm-only", "--no-definitely-typed"]],
])("%s finds nothing", (tool, args) => {
  const options = {
    env: toolEnv(),
    encoding: "utf8",
    shell: process.platform === "win32",
  } as const;
  const { status, stdout, stderr } = spawnSync(tool, args, options);
  expect({ status, output: stdout + stderr }).toMatchObject({ status: 0 });
});

test("holds only the built library and its papers", () => {
  const papers = /^(package\.json|README\.md|CHANGELOG\.md|LICENSE|docs\/[a-z\d/-]+\.(md|png))$/;
  const built = /^dist\/[a-z\d/-]+\.(js|d\.ts)$/;
  expect(files.filter((file) => !papers.test(file) && !built.test(file))).toEqual([]);
  const targets = entries.flatMap((entry) => [posix.join(entry.types), posix.join(entry.default)]);
  expect(files).toEqual(expect.arrayContaining(["LICENSE", "CHANGELOG.md", ...targets]));
});

test("takes at most 1.2 MB", () => {
  const sizes = files.map((file) => statSync(join(installed, file)).size);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(1_200_000);
});

test("the links in its papers lead to files that it holds", () => {
  const targets = files
    .filter((file) => file.endsWith(".md"))
    .flatMap((page) =>
      Array.from(read(page).matchAll(/\]\((?!http|#)([^)#]+)/g), ([, path]) =>
        posix.join(posix.dirname(page), path),
      ),
    );
  expect(targets).toContain("docs/getting-started.md");
  expect(targets.filter((target) => !files.includes(target))).toEqual([]);
});

test("what an app imports at run time needs no other package", async () => {
  const runtime = entries.filter(({ name }) => name !== "to-param/testing");
  const contents = runtime.map(({ name }, at) => `export * as entry${at} from "${name}";`).join("");
  const { metafile } = await build({
    stdin: { contents, resolveDir: app },
    external: [...Object.keys(manifest.dependencies), ...PEERS],
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const imported = Object.values(metafile.inputs).flatMap(({ imports }) =>
    imports.map(({ path }) => path),
  );
  expect(imported).toContain("react");
  expect(imported.filter((name) => name in manifest.dependencies)).toEqual([]);
  for (const peer of Object.keys(manifest.peerDependencies)) {
    expect(manifest.peerDependenciesMeta[peer]).toEqual({ optional: true });
  }
});

test.each([
  ["to-param/prisma-8", /^@prisma\/orm-postgres\//, "/dist/prisma/"],
  ["to-param/prisma", /^@prisma\/client\//, "/dist/prisma-8/"],
])("%s loads nothing of the other Prisma, and nor do its types", async (entry, own, other) => {
  const { metafile } = await build({
    stdin: { contents: `export * from "${entry}";`, resolveDir: app },
    external: ["@prisma/*", ...PEERS],
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  const loaded = Object.values(metafile.inputs).flatMap(({ imports }) =>
    imports.map(({ path }) => path),
  );
  const types = files.filter((file) => file.endsWith(".d.ts") && !`/${file}`.includes(other));
  const named = types.flatMap((file) =>
    Array.from(read(file).matchAll(/ from "([^"]+)";$/gm), ([, path]) => path),
  );
  const isOther = (path) =>
    path.includes(other.slice(5)) || (path.startsWith("@prisma/") && !own.test(path));
  expect(loaded.length).toBeGreaterThan(100);
  expect(
    [...loaded, ...named].filter((path) => isOther(path) && path !== "to-param/prisma-8"),
  ).toEqual([]);
});

test("the hook is marked for the client, and the entry that serves both sides is not", () => {
  expect(read("dist/react/use-route-key.js")).toMatch(/^"use client"/);
  expect(read("dist/react/index.js")).not.toContain("use client");
});

test("an import that is not used adds nothing to a bundle", async () => {
  const contents = entries
    .map(({ name }, at) => `import * as unused${at} from "${name}";`)
    .join("");
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: app },
    external: PEERS,
    bundle: true,
    format: "esm",
    write: false,
  });
  expect(outputFiles[0]!.text).toBe("");
});
