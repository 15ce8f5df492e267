import { resolve } from "node:path";
import { CommandError } from "../command.ts";
import { isFile } from "./files.ts";

/** The file that exports the project's Prisma client. */
export interface ClientModule {
  readonly path: string;
  readonly exportName: string | undefined;
}

/** Reads `lib/db.ts`, or `lib/db.ts#prisma`. */
export function readClientOption(option: string): ClientModule {
  const [, file = "", exportName] = /^(.*?)(?:#([\w$]+))?$/s.exec(option) ?? [];
  const path = ["", ".ts", ".js", "/index.ts"].map((end) => resolve(file + end)).find(isFile);
  if (path) return { path, exportName };
  throw new CommandError(
    `--client names "${file}", and there is no such file. Name the one that exports your Prisma client, as in lib/db.ts.`,
  );
}
