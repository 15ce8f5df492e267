import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { minifySync } from "rolldown/utils";
import { root, run } from "./support/run.js";

const dist = join(root, "dist");

/** The compiler writes types for every module. Users can reach only those that an entry imports. */
function removeUnreachedTypes() {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.values(exports).flatMap(({ types }) => types ?? []);
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const args = [tsc, "--ignoreConfig", "--module", "nodenext", "--listFilesOnly", ...entries];
  const listed = execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" });
  const reached = new Set(listed.split(/\r?\n/).map((path) => resolve(root, path)));
  for (const name of readdirSync(dist, { recursive: true })) {
    if (name.endsWith(".d.ts") && !reached.has(join(dist, name))) rmSync(join(dist, name));
  }
}

/** Shortens local variables. Each function and class keeps its name, for stack traces. */
function withShortLocals(path, code) {
  const mangle = { toplevel: false, keepNames: true };
  const options = { module: true, compress: false, mangle, codegen: { removeWhitespace: false } };
  return minifySync(path, code, options).code;
}

/** Drops the comments, which the types have, and keeps the marks that bundlers read. */
function compactCode() {
  for (const name of readdirSync(dist, { recursive: true })) {
    if (!name.endsWith(".js")) continue;
    const path = join(dist, name);
    const code = readFileSync(path, "utf8");
    // Both tools drop those marks as they shorten a file.
    const minifyWhitespace = !/@__(PURE|NO_SIDE_EFFECTS)__/.test(code);
    const options = { charset: "utf8", minifySyntax: true, minifyWhitespace, lineLimit: 1000 };
    writeFileSync(
      path,
      transformSync(minifyWhitespace ? withShortLocals(path, code) : code, options).code,
    );
  }
}

/** The package has a limit on its size. So this indents by tabs, and drops the `declare` that such a file implies. */
function compactTypes() {
  for (const name of readdirSync(dist, { recursive: true })) {
    if (!name.endsWith(".d.ts")) continue;
    const path = join(dist, name);
    writeFileSync(
      path,
      readFileSync(path, "utf8")
        .replace(/^export declare /gm, "export ")
        .replace(/^(?: {4})+/gm, (spaces) => "\t".repeat(spaces.length / 4)),
    );
  }
}

rmSync(dist, { recursive: true, force: true });
run("tsc", ["--project", "tsconfig.lib.json"]);
removeUnreachedTypes();
compactTypes();
compactCode();
chmodSync(join(dist, "generator/bin.js"), 0o755);
