import { dirname, join } from "node:path";
import { present } from "../../core/errors.ts";
import { CommandError, readArguments, SCHEMA_HELP, type Outcome } from "../command.ts";
import { outputOf, ownGenerator } from "../project/blocks.ts";
import { modelNamed, readDataModel } from "../project/data-model.ts";
import { isFile, shown } from "../project/files.ts";
import { findSchema } from "../project/find-schema.ts";
import { appFolder, projectRoot } from "../project/layout.ts";
import { findClient } from "./find-client.ts";
import { planScaffold, urlOf } from "./plan.ts";
import { renderModules } from "./render-modules.ts";
import { renderPages } from "./render-pages.ts";
import { refuseTakenUrl, writeAllOrNone } from "./write.ts";

export const help = `Usage: to-param scaffold <Model> [options]

Writes a route, a resource, a list page, a detail page and an action for a model.
It never overwrites a file. Nobody can see or change a row until you fill in access.ts.

  --path <path>     The list page's folder under app/, as in admin/products.
                    Default: the model's name in the plural.
  --client <file>   The module that exports your Prisma client, as in lib/db.ts or
                    lib/db.ts#prisma. Default: the first found in the usual places.
${SCHEMA_HELP}`;

export async function run(args: string[]): Promise<Outcome> {
  const text = { type: "string" } as const;
  const options = { schema: text, path: text, client: text };
  const { values, positionals } = readArguments("scaffold", {
    args,
    options,
    allowPositionals: true,
  });
  const [asked] = positionals;
  if (asked === undefined || positionals.length > 1) {
    throw new CommandError("name one model, as in `to-param scaffold Product`.");
  }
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
  const { description, warnings } = readDataModel(schema);
  const name = modelNamed(description, asked);
  const model = present(description.models[name]);
  const lack = !model.identity && warnings.find((one) => one.model === name);
  if (lack) throw new CommandError(`${lack.problem} ${lack.fix}`);

  const plan = planScaffold(name, model, {
    app,
    client,
    path: values.path,
    identities: outputOf(generator) ?? join(dirname(generator.file.path), "generated/identities"),
    suffix: generator.strings("suffix").join(),
  });
  refuseTakenUrl(app, plan.path);
  const written = writeAllOrNone(plan.folder, { ...renderModules(plan), ...renderPages(plan) });

  const steps = [
    ...(isFile(join(plan.identities, "index.ts")) ? [] : ["Run `npx prisma generate`."]),
    `Fill in the two rules in ${shown(join(plan.folder, "access.ts"))}. Until then the list is empty and every ${name} is not found.`,
    `Start the app and open ${urlOf(plan.path)}.`,
  ];
  return {
    text: [
      ...written.map((path) => `Wrote ${shown(path)}`),
      "\nNext:\n",
      ...steps.map((step, at) => `${at + 1}. ${step}`),
    ].join("\n"),
  };
}
