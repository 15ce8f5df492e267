import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { part } from "to-param";
import * as kinds from "to-param/part";
import { expect, test } from "vitest";
import { root } from "../../scripts/support/run.js";
import { entries } from "./support/packed.ts";

/** From a bundler, since `to-param/next` can't be imported outside Next. */
async function valuesOf(file: string): Promise<string[]> {
  const { metafile } = await build({
    entryPoints: [join(root, file)],
    packages: "external",
    bundle: true,
    format: "esm",
    metafile: true,
    write: false,
  });
  return Object.values(metafile.outputs)[0]!.exports.toSorted();
}

/** An entry only lists its exports, so its declaration file can be read without a compiler. */
function namesIn(file: string): string[] {
  const statements = readFileSync(join(root, file), "utf8").match(/^export\b[^;]*/gm) ?? [];
  return statements.flatMap((statement) => {
    const [, list, namespace] =
      /^export (?:type )?(?:\{([^}]*)\}|\* as (\w+))/.exec(statement) ?? [];
    const names = (list ?? namespace)?.match(/\w+(?=\s*(,|$))/g);
    if (!names) throw new Error(`${file} must list its exports by name: ${statement}`);
    return names;
  });
}

// A change here is a change to the public API. If it is meant, run vitest with --update.
test("the exports of every subpath", async () => {
  const lines: string[] = [];
  for (const entry of entries) {
    const values = await valuesOf(entry.default);
    const types = namesIn(entry.types).filter((name) => !values.includes(name));
    lines.push(entry.name, ...values.map((name) => `  ${name}`));
    lines.push(...types.toSorted().map((name) => `  type ${name}`), "");
  }
  await expect(lines.join("\n")).toMatchFileSnapshot("exports.snapshot.txt");
});

test("to-param/part has exactly the members of `part`", () => {
  expect({ ...kinds }).toEqual({ ...part });
});
