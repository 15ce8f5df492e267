import { readFileSync } from "node:fs";
import { CommandError, type Command, type CommandResult } from "./command.ts";

const COMMANDS = new Map<string, () => Promise<Command>>([
  ["init", async () => (await import("./init.ts")).initCommand],
  ["generate", async () => (await import("./generate/command.ts")).generateCommand],
  ["scaffold", async () => (await import("./scaffold/command.ts")).scaffoldCommand],
  ["check", async () => (await import("./check/command.ts")).checkCommand],
]);

const HELP = `Usage: to-param <command> [options]

  init              Set up the identities, for the Prisma that the app has.
  generate          On Prisma 8, write the identities from the contract.
  scaffold <Model>  Write a model's route, rule, list, page and forms.
  check             Report keys that would not work, in the schema and in real rows.

  -h, --help        Show this text, or a command's.
  -v, --version     Show the version.`;

const isHelp = (arg: string) => arg === "--help" || arg === "-h";

export async function main(args: readonly string[]): Promise<never> {
  // The project's config and client run in this process. What they log must not end up in the JSON.
  const print = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  // A reader such as `head` may leave early.
  process.stdout.on("error", () => {});
  // Without a handler, Ctrl-C would skip the exit handler that removes the temporary folder.
  process.on("SIGINT", () => process.exit(130));

  try {
    const { text, exitCode = 0 } = await dispatch(args);
    await new Promise((done) => print(`${text}\n`, done));
    // The project's client may hold connections open that only it could close.
    return process.exit(exitCode);
  } catch (error) {
    console.error(error instanceof CommandError ? `to-param: ${error.message}` : error);
    await new Promise((done) => process.stderr.write("", done));
    return process.exit(2);
  }
}

async function dispatch([name = "--help", ...args]: readonly string[]): Promise<CommandResult> {
  if (isHelp(name) || name === "help") return { text: HELP };
  if (name === "--version" || name === "-v") {
    const manifest = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
    const { version }: { version: string } = JSON.parse(manifest);
    return { text: version };
  }
  const command = await COMMANDS.get(name)?.();
  if (!command) throw new CommandError(`there is no command "${name}".\n\n${HELP}`);
  return args.some(isHelp) ? { text: command.help } : command.run(args);
}
