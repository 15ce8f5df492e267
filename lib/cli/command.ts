import { parseArgs, type ParseArgsConfig } from "node:util";

export interface CommandResult {
  /** What goes to standard output. */
  readonly text: string;
  readonly exitCode?: number;
}

export interface Command {
  readonly help: string;
  run(this: void, args: string[]): Promise<CommandResult>;
}

/** Something that the user can fix. It is shown without a stack. */
export class CommandError extends Error {}

export const SCHEMA_HELP = `  --schema <path>   The schema file or folder. Default: the one that Prisma uses.
  -h, --help        Show this text.`;

export function readArguments<const Config extends ParseArgsConfig>(
  name: string,
  config: Config,
): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs(config);
  } catch (error) {
    const [problem] = messageOf(error).split(/\.(?:\s|$)/);
    throw new CommandError(`${problem}. See \`to-param ${name} --help\`.`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
