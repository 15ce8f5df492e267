import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.js";

/** The fenced blocks of some Markdown. One whose first line is like `// lib/db.ts` has that `path`. */
export function blocksIn(markdown) {
  return Array.from(markdown.matchAll(/^```(\w+)\n(.*?)^```/gms), ([, language, code]) => ({
    language,
    code,
    path: /^\/\/ (\S+\.\w+)\n/.exec(code)?.[1],
  }));
}

export const blocksOf = (page) => blocksIn(readFileSync(join(root, "docs", page), "utf8"));

/** The files that these pages print, by their paths. */
export function printedFiles(...pages) {
  return Object.fromEntries(
    pages.flatMap(blocksOf).flatMap(({ path, code }) => (path ? [[path, code]] : [])),
  );
}

/** The models of the app that the guides build. */
export function guideModels() {
  return ["getting-started.md", "renames.md", "signed-links.md"]
    .flatMap(blocksOf)
    .flatMap(({ code }) => code.match(/^model .*?^\}\n/gms) ?? [])
    .join("\n");
}
