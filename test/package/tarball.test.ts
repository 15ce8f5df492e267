import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { toolEnv } from "../../scripts/support/run.js";
import { entries, manifest, packed } from "./support/packed.ts";

const { app, installed, tarball, files } = packed();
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
  const papers = /^(package\.json|README\.md|CHANGELOG\.md|LICENSE)$/;
  const built = /^dist\/[a-z/-]+\.(js|js\.map|d\.ts)$/;
  expect(files.filter((file) => !papers.test(file) && !built.test(file))).toEqual([]);
  const targets = entries.flatMap((entry) => [posix.join(entry.types), posix.join(entry.default)]);
  expect(files).toEqual(expect.arrayContaining(["LICENSE", ...targets]));
});

test("every module has types, and a source map that carries its source", () => {
  const modules = files.filter((file) => file.endsWith(".js"));
  expect(modules.length).toBeGreaterThan(entries.length);
  for (const file of modules) {
    expect(files).toContain(file.replace(/js$/, "d.ts"));
    expect(JSON.parse(read(`${file}.map`))).toMatchObject({ sourcesContent: [expect.any(String)] });
  }
});

test("installs nothing else", () => {
  expect(manifest.dependencies).toBeUndefined();
  for (const peer of Object.keys(manifest.peerDependencies)) {
    expect(manifest.peerDependenciesMeta[peer]).toEqual({ optional: true });
  }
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
    external: ["next", "#next/*", "react", "node:*"],
    bundle: true,
    format: "esm",
    write: false,
  });
  expect(outputFiles[0]!.text).toBe("");
});
