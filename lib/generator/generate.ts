import { mkdir, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { present } from "../core/errors.ts";
import { describeSchema } from "./describe-schema.ts";
import type { GeneratorOptions } from "./dmmf.ts";
import { renderExtension } from "./render-extension.ts";
import { renderIndex } from "./render-index.ts";

export async function generate(options: GeneratorOptions): Promise<void> {
  const { generator } = options;
  const { suffix = "", ...others } = generator.config;
  const [stray] = Object.keys(others);
  if (stray) throw new Error(`"${stray}" is not an option of the generator. It has: suffix.`);
  if (typeof suffix !== "string" || !/^\w*$/.test(suffix)) {
    throw new Error('The generator\'s suffix holds only letters, digits and _, as in "Key".');
  }

  const { schema, warnings } = describeSchema(options);
  // Prisma shows a generator's standard output, and reads its standard error as the protocol.
  for (const { problem, fix } of warnings) console.log(`to-param: ${problem} ${fix}`);

  const output = present(generator.output?.value);
  await mkdir(output, { recursive: true });
  await writeWhole(join(output, "index.ts"), renderIndex(schema, suffix));
  await writeWhole(join(output, "extension.ts"), renderExtension(schema));
}

/** A dev server that watches the file never sees half of it. */
export async function writeWhole(path: string, text: string): Promise<void> {
  const draft = `${path}.${process.pid}.tmp`;
  await writeFile(draft, text);
  await rename(draft, path);
}
