import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { blocksIn } from "../../scripts/support/manual.js";
import { root } from "../../scripts/support/run.js";

export const read = (file) => readFileSync(join(root, file), "utf8");

export const filesIn = (folder, pattern) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(folder, name));

export function write(folder, files) {
  for (const [name, code] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), code);
  }
}

const SUBPATHS = [
  "",
  "/groups",
  "/prisma",
  "/next",
  "/react",
  "/attributes",
  "/signed",
  "/testing",
];

/** A sample in JSDoc may use the library's exports without importing them. */
const exported = new Map();
for (const subpath of SUBPATHS) {
  for (const name of Object.keys(await import(`${root}/lib${subpath}/index.ts`))) {
    exported.set(name, `to-param${subpath}`);
  }
}

/** A sample that starts with a name, as in `// routes.ts`, can be imported by the others of its page. */
export function samplesIn(file) {
  const isSource = file.startsWith("lib");
  const text = isSource ? read(file).replace(/^ *\* ?/gm, "") : read(file);
  // The changelog's "Before" samples are for an earlier version.
  const samples = blocksIn(text).filter(
    ({ language, code }) => /^tsx?$/.test(language) && !code.startsWith("// Before"),
  );
  return samples.map(({ code, path }, at) => {
    const isFree = (name) =>
      new RegExp(`\\b${name}\\b`).test(code) &&
      !new RegExp(`(const|function|import \\{[^}]*) ${name}\\b`).test(code);
    const imports = [...exported]
      .filter(([name]) => isSource && isFree(name))
      .map(([name, from]) => `import { ${name} } from "${from}";\n`);
    const name = /^(\w+)\.ts$/.exec(path)?.[1] ?? at + 1;
    return [`${file.replace(/\W/g, "-")}/${name}.tsx`, `${imports.join("")}${code}\nexport {};`];
  });
}
