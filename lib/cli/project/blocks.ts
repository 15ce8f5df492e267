import { dirname, resolve } from "node:path";
import { STRING, STRING_OR_COMMENT } from "../../generator/schema-text.ts";
import type { Schema, SchemaFile } from "./find-schema.ts";

/** A `generator` or a `datasource`. Models are left to Prisma's own parser. */
export interface Block {
  readonly file: SchemaFile;
  readonly name: string;
  readonly start: number;
  readonly end: number;
  /** The strings that a setting is given: one, or a list's. None for `env(…)`. */
  strings(setting: string): string[];
}

/** Spaces in place of the text, so that all else keeps its line and column. */
export const blanked = (text: string) => text.replace(/[^\n]/g, " ");

const withoutComments = (text: string) =>
  text.replace(STRING_OR_COMMENT, (found) => (found[0] === "/" ? blanked(found) : found));

export function blocksOf({ files }: Schema, keyword: "generator" | "datasource"): Block[] {
  const pattern = new RegExp(`(?<![^\\s}])${keyword}\\s+([^\\s{]+)\\s*\\{[^}]*\\}`, "g");
  return files.flatMap((file) => {
    const code = withoutComments(file.text);
    return Array.from(code.replace(STRING, blanked).matchAll(pattern), (match) => {
      const end = match.index + match[0].length;
      const strings = (setting: string) => stringsOf(code.slice(match.index, end), setting);
      return { file, name: match[1] ?? "", start: match.index, end, strings };
    });
  });
}

function stringsOf(block: string, setting: string): string[] {
  const pattern = new RegExp(`[\\s{]${setting}\\s*=\\s*(${STRING.source}|\\[[^\\]]*\\])`);
  const strings = pattern.exec(block)?.[1]?.match(STRING) ?? [];
  return strings.map((string) => string.slice(1, -1).replace(/\\(.)/g, "$1"));
}

function generatorWith(schema: Schema, provider: RegExp): Block | undefined {
  return blocksOf(schema, "generator").find((block) =>
    provider.test(block.strings("provider").join()),
  );
}

/** It may be named by its bin, or by a command that runs the bin's file. */
export const ownGenerator = (schema: Schema) =>
  generatorWith(schema, /(^|[\s/])to-param$|dist\/generator\/bin\.js/);

export const clientGenerator = (schema: Schema) => generatorWith(schema, /^prisma-client(-js)?$/);

export function outputFolderOf(block: Block | undefined): string | undefined {
  const [output] = block?.strings("output") ?? [];
  return block && output ? resolve(dirname(block.file.path), output) : undefined;
}

/** The text of each file, with these blocks changed. A change must keep the block's length. */
export function textsWith(
  { files }: Schema,
  blocks: readonly Block[],
  change: (block: string) => string,
): string[] {
  return files.map((file) =>
    blocks
      .filter((block) => block.file === file)
      .reduce(
        (text, { start, end }) =>
          text.slice(0, start) + change(text.slice(start, end)) + text.slice(end),
        file.text,
      ),
  );
}

/** Those of all generators, which Prisma reads as one list. */
export function previewFeatures(schema: Schema): string[] {
  return [
    ...new Set(blocksOf(schema, "generator").flatMap((block) => block.strings("previewFeatures"))),
  ];
}
