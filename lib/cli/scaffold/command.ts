import { dirname, join } from "node:path";
import { present } from "../../core/errors.ts";
import {
  CommandError,
  readArguments,
  SCHEMA_HELP,
  type Command,
  type CommandResult,
} from "../command.ts";
import { outputFolderOf, ownGenerator } from "../project/blocks.ts";
import { modelNamed, readDataModel } from "../project/data-model.ts";
import { shown } from "../project/files.ts";
import { findSchema } from "../project/find-schema.ts";
import { appFolder, projectRoot } from "../project/layout.ts";
import { refusePrisma8 } from "../project/prisma-8.ts";
import { blueprintFor } from "./blueprint.ts";
import { findClient } from "./find-client.ts";
import { reportOfScaffold } from "./report.ts";
import { renderFiles } from "./templates/index.ts";
import { refuseTakenUrl, writeAllOrNone } from "./write.ts";

const SCAFFOLD_HELP = `Usage: to-param scaffold <Model> [options]

Writes a model's route, a sorted list, a detail page, and forms to create, edit and delete.
It never overwrites a file. Nobody can see or change a row until you fill in access.ts.

  --fields <a,b>    More columns to show and edit. Without it, the pages have only the key
                    in the URL, and a name or a title.
  --under <Model>   Nests the pages under a parent, as in /orgs/acme/projects. It also
                    takes a relation's name, and the parent's key, as in Org.slug.
  --by <key>        The unique key in the URL, as in slug. Default: the primary key.
  --path <path>     The list page's folder under app/, or under the parent's page, as in
                    admin/products. Default: the model's name in the plural. With /, a
                    record's own page stands right under its parent's, as in /acme/web.
  --client <file>   The module that exports your Prisma client, as in lib/db.ts or
                    lib/db.ts#prisma. Default: the first found in the usual places.
${SCHEMA_HELP}`;

export const scaffoldCommand: Command = { help: SCAFFOLD_HELP, run: runScaffold };

async function runScaffold(args: string[]): Promise<CommandResult> {
  const text = { type: "string" } as const;
  const options = { schema: text, path: text, client: text, under: text, by: text, fields: text };
  const { values, positionals } = readArguments("scaffold", {
    args,
    options,
    allowPositionals: true,
  });
  const [asked] = positionals;
  if (asked === undefined || positionals.length > 1) {
    throw new CommandError("name one model, as in `to-param scaffold Product`.");
  }
  refusePrisma8(
    "scaffold",
    values.schema,
    "Follow docs/prisma-8.md in the package, which writes the same pages by hand.",
  );
  const schema = await findSchema(values.schema);
  const generator = ownGenerator(schema);
  if (!generator) {
    throw new CommandError(
      `${shown(schema.path)} lacks the generator. Run \`npx to-param init\` first.`,
    );
  }
  const app = appFolder();
  if (!app) {
    throw new CommandError(
      `found no app or src/app folder in ${shown(projectRoot())}. Run this in a Next project that uses the App Router.`,
    );
  }
  const client = findClient(values.client);
  const data = readDataModel(schema);
  const { description, warnings } = data;
  const name = modelNamed(description, asked);
  const model = present(description.models[name]);
  const lack = !model.identity && warnings.find((one) => one.model === name);
  if (lack) throw new CommandError(`${lack.problem} ${lack.fix}`);

  const identities =
    outputFolderOf(generator) ?? join(dirname(generator.file.path), "generated/identities");
  const suffix = generator.strings("suffix").join();
  const blueprint = blueprintFor(name, data, { app, client, identities, suffix }, values);
  refuseTakenUrl(blueprint);
  const written = writeAllOrNone(blueprint.folder, renderFiles(blueprint));
  const flags = Object.entries(values).flatMap(([flag, value]) =>
    flag === "fields" ? [] : `--${flag} ${/^[\w./#,-]+$/.test(value) ? value : `"${value}"`}`,
  );
  const command = ["npx to-param scaffold", name, ...flags].join(" ");
  return { text: reportOfScaffold(blueprint, written, command) };
}
