import { dirname, join, resolve } from "node:path";
import { asFields, isPlainObject, own } from "../../core/fields.ts";
import { wrongOptionIn } from "../../generator/annotation.ts";
import type { Annotations } from "../../model/facts.ts";
import { CommandError, messageOf } from "../command.ts";
import { isFile, shown } from "../project/files.ts";
import { DEFAULT_PLACES, filesAt, readSchema, type SchemaFile } from "../project/find-schema.ts";
import { projectRoot } from "../project/layout.ts";
import { loadModule } from "../project/load-module.ts";
import { annotationsInSchema } from "./schema-annotations.ts";

interface Places {
  readonly schema?: string | undefined;
  readonly config?: string | undefined;
}

/** What the schema's comments and the config say. Of a model that is in both, the config has the last word. */
export async function findAnnotations(contract: string, places: Places) {
  const files = schemaFiles(contract, places.schema);
  const usual = join(projectRoot(), "to-param.config.ts");
  const config = places.config === undefined ? [usual].find(isFile) : resolve(places.config);
  const all = [
    ...(await Promise.all(files.map(annotationsInSchema))),
    ...(config ? [await annotationsInConfig(config)] : []),
  ];
  const merged = <T>(some: readonly (Readonly<Record<string, T>> | undefined)[]) => {
    const byName: Record<string, T> = {};
    for (const [name, one] of some.flatMap((each) => Object.entries(each ?? {})))
      byName[name] = { ...own(byName, name), ...one };
    return byName;
  };
  const annotations: Annotations = {
    models: merged(all.map(({ models }) => models)),
    enums: merged(all.map(({ enums }) => enums)),
  };
  return { annotations, sources: [...files.map(({ path }) => path), ...(config ? [config] : [])] };
}

/** An app that has kept its Prisma 7 schema may emit the contract elsewhere. */
function schemaFiles(contract: string, option: string | undefined): readonly SchemaFile[] {
  if (option !== undefined) return readSchema(resolve(option), "--schema").files;
  const folder = dirname(contract);
  const beside = isFile(join(folder, "contract.prisma")) ? join(folder, "contract.prisma") : folder;
  const places = [beside, ...DEFAULT_PLACES.map((place) => join(projectRoot(), place))];
  const found = places.find((place) => filesAt(place).length);
  return found ? readSchema(found, "The default").files : [];
}

async function annotationsInConfig(path: string): Promise<Annotations> {
  const refusal = (problem: string) => new CommandError(`${shown(path)} ${problem}`);
  const { default: config } = await loadModule(path).catch((error: unknown) => {
    throw refusal(`can't be loaded: ${messageOf(error)}`);
  });
  const { models = {}, enums = {}, ...others } = asFields(config);
  if (
    !isPlainObject(config) ||
    !isPlainObject(models) ||
    !isPlainObject(enums) ||
    Object.keys(others).length
  )
    throw refusal("must have { models, enums } as its default export.");
  for (const [name, model] of Object.entries(models)) {
    const { identity = [], keys = {}, objectIds = [], ...options } = asFields(model);
    const lists = [identity, objectIds, ...Object.values(asFields(keys))];
    if (!lists.every(Array.isArray)) throw refusal(`must give ${name}'s fields as lists.`);
    const wrong = wrongOptionIn(options);
    if (wrong) throw refusal(`gives ${name} a wrong option, "${wrong}".`);
  }
  return config;
}
