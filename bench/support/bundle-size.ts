import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import { rolldown } from "rolldown";
import { generateInto } from "../../test/support/prisma-cli.ts";
import { LARGE_SCHEMA } from "./large-schema.ts";

export const BUDGET = 3000;

const folder = `${import.meta.dirname}/../generated/bundle`;
const DECLARE = 'const Thing = identity("Thing", { source: part.string(), date: part.date() });';
const USE = "export const { toParam, fromParam, domId } = Thing;";

/** Entry files that use one string-and-date identity of the built library. */
export async function entries() {
  mkdirSync(folder, { recursive: true });
  await generateInto(folder, "postgresql", LARGE_SCHEMA, { client: false });
  const sources = {
    "one declared identity": `import { identity, part } from "to-param"; ${DECLARE}`,
    "one declared with `to-param/part`": `import { identity } from "to-param";
      import * as part from "to-param/part"; ${DECLARE}`,
    "one generated identity": 'import { Model1 as Thing } from "./identities/index.ts";',
  };
  return Object.entries(sources).map(([name, source], at) => {
    writeFileSync(`${folder}/entry-${at}.js`, `${source}\n${USE}`);
    return [name, `${folder}/entry-${at}.js`];
  });
}

/** The same identity with `groupsOf`, and without. */
export function groupsEntry() {
  mkdirSync(folder, { recursive: true });
  const declared = `import { identity, part } from "to-param"; ${DECLARE} ${USE}`;
  return [`${declared} export { day, groupsOf } from "to-param/groups";`, declared].map(
    (source, at) => {
      writeFileSync(`${folder}/groups-${at}.js`, source);
      return `${folder}/groups-${at}.js`;
    },
  );
}

export const bundlers = {
  async Rolldown(input) {
    const bundle = await rolldown({ input, platform: "browser", tsconfig: false });
    const { output } = await bundle.generate({ minify: true, comments: false });
    await bundle.close();
    return output[0].code;
  },
  async esbuild(input) {
    const options = { bundle: true, minify: true, format: "esm", write: false, tsconfigRaw: {} };
    return (await esbuild.build({ entryPoints: [input], ...options })).outputFiles[0].text;
  },
};

export const gzipped = (code) => gzipSync(code, { level: 9 }).length;
