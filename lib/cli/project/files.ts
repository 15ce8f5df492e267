import { readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, relative, sep } from "node:path";
import { CommandError, messageOf } from "../command.ts";

function stat(path: string) {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export const isFile = (path: string) => stat(path)?.isFile() ?? false;
export const isFolder = (path: string) => stat(path)?.isDirectory() ?? false;

/** A path as messages show it. */
export function shown(path: string): string {
  return withSlashes(relative(process.cwd(), path)) || ".";
}

/** How one file names another, in an import or in a generator's `output`. */
export function pathFromFile(file: string, target: string): string {
  const path = withSlashes(relative(dirname(file), target));
  return /^\.\.(\/|$)/.test(path) ? path : `./${path}`;
}

export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

/** The text without its byte-order mark, and with every line ending as `\n`. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  if (bytes.subarray(0, 64).includes(0)) {
    throw new CommandError(`${shown(path)} seems to be UTF-16. Save it as UTF-8.`);
  }
  return new TextDecoder().decode(bytes).replace(/\r\n?/g, "\n");
}

export function readJson(path: string): unknown {
  const text = readText(path);
  try {
    return JSON.parse(text);
  } catch {
    throw new CommandError(`${shown(path)} is not valid JSON. Fix it and run this again.`);
  }
}

/** Replaces a file whole, or not at all. `bytes` are as Latin-1 reads them, which is one to one. */
export function replaceBytes(path: string, bytes: string): void {
  const target = realpathSync(path);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    writeFileSync(draft, bytes, { encoding: "latin1", mode: statSync(target).mode });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new CommandError(`can't write ${shown(path)}: ${messageOf(error)}`);
  }
}
