import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { root } from "../../../scripts/support/run.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as {
  exports: Record<string, string | { types: string; default: string }>;
  files: string[];
  bin: Record<string, string>;
  dependencies: Record<string, string>;
  peerDependencies: Record<string, string>;
  peerDependenciesMeta: Record<string, { optional: boolean }>;
};

export const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) =>
  typeof target === "string" ? [] : [{ name: `to-param${subpath.slice(1)}`, ...target }],
);

/** Packs what is built, and unpacks it with only its dependencies into an app outside the checkout. */
export function packed() {
  const app = mkdtempSync(join(tmpdir(), "to-param-package-"));
  afterAll(() => rmSync(app, { recursive: true }));
  const output = execFileSync("npm", ["pack", "--json", "--pack-destination", app], {
    cwd: copyOfCheckout(join(app, "checkout")),
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  const [{ filename, files }] = JSON.parse(output) as [
    { filename: string; files: { path: string }[] },
  ];
  const installed = join(app, "node_modules/to-param");
  mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", filename, "-C", installed, "--strip-components=1"], { cwd: app });
  for (const name of Object.keys(manifest.dependencies)) {
    mkdirSync(dirname(join(app, "node_modules", name)), { recursive: true });
    symlinkSync(join(root, "node_modules", name), join(app, "node_modules", name), "junction");
  }
  cpSync(join(import.meta.dirname, "use-core.js"), join(app, "use-core.mjs"));
  return { app, installed, tarball: join(app, filename), files: files.map(({ path }) => path) };
}

/** npm 10 runs `prepare` even with --ignore-scripts, which would empty dist/ under other tests. */
function copyOfCheckout(folder: string): string {
  const listed = manifest.files.filter((path) => !path.startsWith("!"));
  for (const path of [...listed, "README.md", "LICENSE"]) {
    cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  return folder;
}
