import { own } from "../core/fields.ts";
import type { IdentityOptions } from "../core/identity-types.ts";
import { snakeCase } from "../core/names.ts";
import type {
  ColumnDescription,
  ColumnDescriptions,
  ModelDescription,
} from "./schema-description.ts";

/** Why a model, or one of its keys, has no identity. */
export interface Warning {
  readonly model: string;
  readonly problem: string;
  readonly fix: string;
}

export type Advice = Omit<Warning, "model">;

/** What `@identity` says. */
export interface Annotation {
  readonly fields?: readonly string[];
  readonly options: IdentityOptions;
}

/** One of a model's unique keys. The primary key comes first. */
export interface DeclaredKey {
  readonly name: string;
  readonly fields: readonly string[];
  /** Its index has a `where`, and covers only some rows. */
  readonly isPartial: boolean;
}

interface CheckedKey extends DeclaredKey {
  /** Why it can't be an identity. */
  readonly problem: string | undefined;
}

/** The keys that can name a row, and the one that does. Throws on a mistaken annotation, which may be given as its problem. */
export function describeKeys(
  model: string,
  declared: readonly DeclaredKey[],
  columns: ColumnDescriptions,
  annotation: Annotation | string,
  warn: (advice: Advice) => void,
): Pick<ModelDescription, "identity" | "keys" | "partialKeys"> {
  const keys = declared.map((key) => ({
    ...key,
    problem: key.fields.map((field) => whyNoPart(field, own(columns, field))).find(Boolean),
  }));
  const identity = chooseIdentity(model, keys, columns, annotation);
  if ("problem" in identity) {
    warn({ ...identity, problem: `${model} has no identity: ${identity.problem}.` });
    return { keys: {} };
  }
  for (const { name, problem } of keys) {
    const fix = "If you look rows up by this key, store it in plain columns, such as String.";
    if (problem) warn({ problem: `${model}.by.${name} is left out: ${problem}.`, fix });
  }
  const usable = keys.filter((key) => !key.problem);
  const partialKeys = usable.filter((key) => key.isPartial).map((key) => key.name);
  return {
    identity,
    keys: Object.fromEntries(usable.map((key) => [key.name, key.fields])),
    ...(partialKeys.length > 0 && { partialKeys }),
  };
}

function whyNoPart(field: string, column: ColumnDescription | undefined): string | undefined {
  if (!column) return `"${field}" is ignored or has an Unsupported type`;
  if (column.list) return `"${field}" is a list`;
  return column.kind === "json" ? `"${field}" is Json` : undefined;
}

/** The key that `@identity` names, else the primary key, else the first that is never null. */
function chooseIdentity(
  model: string,
  keys: readonly CheckedKey[],
  columns: ColumnDescriptions,
  annotation: Annotation | string,
): NonNullable<ModelDescription["identity"]> | Advice {
  const mistake = (problem: string) => {
    const list = keys.map((key) => `[${key.fields.join(", ")}]`).join(", ") || "none";
    return new Error(`${model}: ${problem}. Its keys: ${list}.`);
  };
  if (typeof annotation === "string") throw mistake(annotation);
  const { fields: named } = annotation;
  const options = { delimiter: "_", ...annotation.options } as const;
  if (!options.domName && !/^[a-z]\w*$/.test(snakeCase(model))) {
    return { problem: "its name is not ASCII", fix: 'Add /// @identity(domName: "a_name").' };
  }

  if (named) {
    const key = keys.find(({ fields }) => fields.toSorted().join() === named.toSorted().join());
    const label = `@identity([${named.join(", ")}])`;
    if (!key) throw mistake(`${label} is not its @id or one of its @unique keys`);
    if (key.problem) throw mistake(`${label} can't be used, since ${key.problem}`);
    return { key: key.name, fields: named, options };
  }

  const key = keys.find(
    ({ fields, problem, isPartial }) =>
      !problem && !isPartial && !fields.some((field) => columns[field]?.nullable),
  );
  if (key) return { key: key.name, fields: key.fields, options };
  const reasons = keys.map(
    ({ name, problem, isPartial }) =>
      problem ?? `${name} ${isPartial ? "is a partial index" : "has a nullable part"}`,
  );
  return reasons.length
    ? {
        problem: reasons.join("; "),
        fix: "Add a unique key of plain columns, or name one with /// @identity([…]).",
      }
    : {
        problem: "it has no @id or @unique key",
        fix: "Add one, or declare an identity for it by hand.",
      };
}
