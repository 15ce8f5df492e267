import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { asFields } from "../core/fields.ts";
import { CommandError, type CommandResult } from "./command.ts";
import { generateCommand } from "./generate/command.ts";
import { readJson, replaceBytes, withSlashes } from "./project/files.ts";
import { projectRoot, resolveInstalled } from "./project/layout.ts";
import { hasContract } from "./project/prisma-8.ts";

/** Has each script that emits the contract write the identities too, and writes them if it can. */
export async function initForPrisma8(output: string | undefined): Promise<CommandResult> {
  if (!resolveInstalled("@prisma/orm-postgres/package.json"))
    throw new CommandError(
      "this app has Prisma 8, on which to-param works with PostgreSQL alone, and @prisma/orm-postgres is not installed. Run `npx prisma orm init` first. For another database, install prisma@7 and @prisma/client@7.",
    );
  const args = output === undefined ? [] : ["--output", output];
  const fromRoot = output && withSlashes(relative(projectRoot(), output));
  const command = `to-param generate${fromRoot ? ` --output ${/^[\w./-]+$/.test(fromRoot) ? fromRoot : JSON.stringify(fromRoot)}` : ""}`;
  const written = hasContract()
    ? (await generateCommand.run(args)).text
    : `There is no contract yet. Run \`npx prisma contract emit && npx ${command}\`.`;
  return {
    text: `${written}
${addToScripts(command)}

Next, say who sees which rows. docs/prisma-8.md in the package has the rest:

  import { finders } from "to-param/prisma-8";

  const find = finders(db, { post: ({ viewer }) => ({ authorId: viewer.id }) }, { viewer });`,
  };
}

function addToScripts(command: string): string {
  const path = join(projectRoot(), "package.json");
  const scripts = Object.entries(asFields(asFields(readJson(path)).scripts));
  const emitting = scripts.filter(([, script]) => /\bprisma contract emit\b/.test(String(script)));
  if (!emitting.length) return `Run \`npx ${command}\` after each \`prisma contract emit\`.`;

  // The text is changed in place, so that the file keeps its layout.
  const asBytes = (script: string) => Buffer.from(JSON.stringify(script)).toString("latin1");
  let bytes = readFileSync(path, "latin1");
  for (const script of emitting
    .map(([, one]) => String(one))
    .filter((one) => !one.includes("to-param generate"))) {
    const longer = script.replace(
      /\bprisma contract emit\b[^&;|]*?(?=\s*(?:[&;|]|$))/,
      (emit) => `${emit} && ${command}`,
    );
    bytes = bytes.replaceAll(asBytes(script), () => asBytes(longer));
  }
  replaceBytes(path, bytes);
  return `These scripts now write the identities too: ${emitting.map(([name]) => name).join(", ")}.`;
}
