import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { root } from "../../../scripts/support/run.js";

export const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8")) as {
  exports: Record<string, string | { types: string; default: string }>;
  bin: Record<string, string>;
  dependencies?: object;
  peerDependencies: Record<string, string>;
  peerDependenciesMeta: Record<string, { optional: boolean }>;
};

export const entries = Object.entries(manifest.exports).flatMap(([subpath, target]) =>
  typeof target === "string" ? [] : [{ name: `to-param${subpath.slice(1)}`, ...target }],
);

/** Packs what is built, and unpacks it as the only package of an app outside the checkout. */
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
  cpSync(join(import.meta.dirname, "use-core.js"), join(app, "use-core.mjs"));
  return { app, installed, tarball: join(app, filename), files: files.map(({ path }) => path) };
}

/** npm 10 runs `prepare` even with --ignore-scripts, which would empty dist/ under other tests. */
function copyOfCheckout(folder: string): string {
  for (const path of readdirSync(root)) {
    if (path === "node_modules" || path.startsWith(".")) continue;
    cpSync(join(root, path), join(folder, path), { recursive: true });
  }
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  return folder;
}
