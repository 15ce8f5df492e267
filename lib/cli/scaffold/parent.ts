import { basename, join } from "node:path";
import { present } from "../../core/errors.ts";
import type { SchemaDescription } from "../../model/schema-description.ts";
import { fieldsOfKey } from "../../model/schema.ts";
import { CommandError } from "../command.ts";
import { earlierScaffold, recordPath, type EarlierScaffold } from "./earlier.ts";
import { keyForSegment, keyNamed, refuseSecretKey } from "./keys.ts";
import { scaffoldNamesOf, type Names } from "./names.ts";

export interface ScaffoldParent {
  readonly names: Names;
  readonly relation: string;
  /** The parent's fields, and the child's that hold them. */
  readonly foreignKey: Readonly<Record<string, string>>;
  /** Whether `nest` must be told which relation to follow. */
  readonly isOneOfSeveral: boolean;
  /** The folder of its page under `app`, as in `/orgs/[org]`. */
  readonly path: string;
  /** The scaffold whose route and rules are used, or else its key in the URL. */
  readonly source: EarlierScaffold | { readonly key: string };
}

/** Reads `--under`, which is a model or a relation, with an optional key: `Org`, `owner`, `Org.slug`. */
export function findParent(
  schema: SchemaDescription,
  child: string,
  option: string,
  { app, suffix }: { readonly app: string; readonly suffix: string },
): ScaffoldParent {
  const [asked = "", askedKey] = option.split(".");
  const { relation, model: name, foreignKey, isOneOfSeveral } = relationTo(schema, child, asked);
  const model = present(schema.models[name]);
  if (!model.identity) throw new CommandError(`${name} has no identity, so it can't be in a URL.`);
  const names = scaffoldNamesOf(name, suffix);
  const shared = { names, relation, foreignKey, isOneOfSeveral };

  const earlier = askedKey === undefined ? earlierScaffold(app, names) : undefined;
  if (earlier) return { ...shared, path: earlier.path, source: earlier };
  const path = recordPath(app, join(app, names.folder), names);
  const key = askedKey
    ? keyNamed(name, model, askedKey)
    : keyForSegment(model, basename(path).slice(1, -1));
  if (!askedKey)
    refuseSecretKey(
      name,
      fieldsOfKey(model, key),
      `Name the key for its URLs, as in --under ${asked}.slug.`,
    );
  return { ...shared, path, source: { key } };
}

function relationTo(schema: SchemaDescription, child: string, asked: string) {
  const all = Object.entries(present(schema.models[child]).relations).flatMap(
    ([relation, { model, foreignKey }]) =>
      foreignKey && model !== child ? [{ relation, model, foreignKey }] : [],
  );
  const named = all.filter(({ relation }) => relation === asked);
  const [found, another] = named.length
    ? named
    : all.filter(({ model }) => model.toLowerCase() === asked.toLowerCase());
  const { relations } = present(schema.models[child]);
  const isItself = asked.toLowerCase() === child.toLowerCase() || relations[asked]?.model === child;
  if (!found && isItself && Object.values(relations).some(({ model }) => model === child)) {
    throw new CommandError(
      `${child} can't go under itself, since a URL has a fixed depth and a rule can't inherit from its own model. Leave out --under.`,
    );
  }
  if (!found) {
    const models = [...new Set(all.map(({ model }) => model))].join(", ");
    throw new CommandError(
      `${child} has no foreign key to "${asked}". ${models ? `It can go under: ${models}.` : "It has none to another model."}`,
    );
  }
  const ways = all.filter(({ model }) => model === found.model).map(({ relation }) => relation);
  if (another) {
    throw new CommandError(
      `${child} has several relations to ${found.model}: ${ways.join(", ")}. Name one, as in --under ${found.relation}.`,
    );
  }
  return { ...found, isOneOfSeveral: ways.length > 1 };
}
