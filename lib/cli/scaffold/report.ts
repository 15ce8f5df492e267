import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { suggestsSecret } from "../../core/secret-names.ts";
import { isFile, shown } from "../project/files.ts";
import { resolveInstalled } from "../project/layout.ts";
import { urlOf, type Blueprint } from "./blueprint.ts";

/** What the command prints. `command` is the one that was run, without its `--fields`. */
export function reportOfScaffold(
  blueprint: Blueprint,
  written: readonly string[],
  command: string,
) {
  return [
    ...written.map((path) => `Wrote ${shown(path)}`),
    ...aboutLeftOut(blueprint, command),
    "\nNext:\n",
    ...stepsAfterScaffold(blueprint, written).map((step, at) => `${at + 1}. ${step}`),
  ].join("\n");
}

function aboutLeftOut({ leftOut, listed, unfilled }: Blueprint, command: string): string[] {
  const addable = leftOut.flatMap(({ name, canBeListed }) =>
    canBeListed && !suggestsSecret(name) ? name : [],
  );
  return [
    leftOut.length > 0 && `\nThe pages leave out ${leftOut.map(({ name }) => name).join(", ")}.`,
    unfilled.length > 0 &&
      `There is no create form, since a new row needs ${unfilled.join(" and ")}.`,
    addable.length > 0 &&
      `To add some, delete this model's files and list them. Keep only those that every reader may see and every writer may set:\n\n  ${command} --fields ${[...listed, ...addable].join()}`,
  ].filter((line) => line !== false);
}

function stepsAfterScaffold(
  { folder, identities, path, hasCreate, hasEdit, history, app, recordPath }: Blueprint,
  written: readonly string[],
): string[] {
  const viewer = written.find((file) => basename(file) === "viewer.ts");
  const beside = readdirSync(dirname(folder))
    .map((name) => join(dirname(folder), name))
    .find((one) => /\[\w+\]$/.test(one) && one !== join(app, recordPath));
  const hasFields = hasCreate || hasEdit;
  return [
    !isFile(join(identities, "index.ts")) && "Run `npx prisma generate`.",
    hasFields &&
      !resolveInstalled("zod") &&
      "Run `npm install zod`. The forms check their input with it.",
    viewer !== undefined && `Read your session in ${shown(viewer)}.`,
    `Fill in ${shown(join(folder, "access.ts"))}. Its rules refuse everyone until you do.`,
    !history &&
      `To keep old links working after a rename, add the model FormerKey, and name it as \`history\` in ${shown(join(folder, "resource.ts"))}.`,
    beside !== undefined &&
      `Add "${basename(folder)}" to \`reserved\` in the route of ${shown(beside)}, which stands beside it.`,
    `Start the app and open ${urlOf(path)}.`,
  ].filter((step) => step !== false);
}
