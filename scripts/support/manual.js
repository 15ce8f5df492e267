import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./run.js";

/** The fenced blocks of some Markdown. One that starts with a line like `// lib/db.ts` has that `path`. */
export function blocksIn(markdown) {
  return Array.from(markdown.matchAll(/^```(\w+)\n(.*?)^```/gms), ([, language, code]) => ({
    language,
    code,
    path: /^(?:\/\/ use prisma-8\n)?\/\/ (\S+\.\w+)\n/.exec(code)?.[1],
  }));
}

/** A page's blocks, without those under a heading such as "On Prisma 8" that names another version. */
export function blocksOf(page, prisma = 7) {
  const sections = readFileSync(join(root, "docs", page), "utf8").split(/^(?=##+ )/m);
  const isForOther = (text) =>
    /^### On Prisma \d\n/.test(text) && !text.startsWith(`### On Prisma ${prisma}`);
  return sections.filter((text) => !isForOther(text)).flatMap(blocksIn);
}

/** The files that these pages print, by their paths. */
export function printedFiles(...pages) {
  return Object.fromEntries(
    pages
      .flatMap((page) => blocksOf(page))
      .flatMap(({ path, code }) => (path ? [[path, code]] : [])),
  );
}

/** The models of the app that the guides build. */
export function guideModels() {
  return ["getting-started.md", "renames.md", "signed-links.md"]
    .flatMap((page) => blocksOf(page))
    .flatMap(({ code }) => code.match(/^model .*?^\}\n/gms) ?? [])
    .join("\n");
}
