import { execFile } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { root, toolEnv } from "../../../scripts/support/run.js";

export const datasource = (provider = "sqlite") =>
  `datasource db {\n  provider = "${provider}"\n}\n`;

export const CLIENT = `generator client {
  provider = "prisma-client"
  output   = "../app/generated/prisma"
}
`;

export const PRODUCT = `model Product {
  storeId Int
  sku     String
  title   String

  @@id([storeId, sku])
}
`;

interface Run {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** A user's project in a temporary folder, with the checkout's Prisma as its own. */
export function project(files: Record<string, string | Buffer>, { installed = true } = {}) {
  // The space is on purpose.
  const folder = mkdtempSync(join(tmpdir(), "to-param cli-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries({ "package.json": "{}", ...files })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  if (installed) symlinkSync(join(root, "node_modules"), join(folder, "node_modules"), "junction");

  const node = (cwd: string, args: string[]) =>
    new Promise<Run>((done) => {
      execFile(process.execPath, args, { cwd, env: toolEnv() }, (error, stdout, stderr) =>
        done({ status: error ? Number(error.code) : 0, stdout, stderr }),
      );
    });
  const runIn = (place: string, ...args: string[]) =>
    node(join(folder, place), [join(root, "dist/generator/bin.js"), ...args]);
  const read = (name: string) => readFileSync(join(folder, name), "latin1");
  const filesIn = (place: string): string[] =>
    readdirSync(join(folder, place))
      .filter((name) => name !== "node_modules")
      .map((name) => (place ? `${place}/${name}` : name))
      .flatMap((name) => (statSync(join(folder, name)).isDirectory() ? filesIn(name) : name));

  return {
    folder,
    read,
    runIn,
    run: (...args: string[]) => runIn(".", ...args),
    prisma: (...args: string[]) =>
      node(folder, [join(root, "node_modules/prisma/build/index.js"), ...args]),
    /** Every file with its bytes. */
    contents: () => Object.fromEntries(filesIn("").map((name) => [name, read(name)])),
  };
}
