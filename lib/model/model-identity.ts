import { invalidPart } from "../core/errors.ts";
import { mapValues, own, type Fields } from "../core/fields.ts";
import type { AnyIdentity, Identity, IdentityOptions } from "../core/identity-types.ts";
import { buildIdentity, checkedSource } from "../core/identity.ts";
import type { Flat } from "../core/key-types.ts";
import type { Parts } from "../core/part.ts";
import type { ForeignKeys, ModelFacts, TypeFacts } from "./facts.ts";
import { checkFormat } from "./generated-format.ts";

/** What the generator knows of a model's types, besides its key. */
interface ModelTypes {
  readonly by: Readonly<Record<string, AnyIdentity>>;
  readonly parents: ForeignKeys;
  readonly columns: object;
  /** The to-one relations of every model in the schema. */
  readonly relations: object;
}

type FactsOf<Types extends ModelTypes> = TypeFacts<Types["columns"], Types["relations"]>;

type ParentKey<Row, Link> = {
  -readonly [K in keyof Link]: NonNullable<Row[Link[K] & keyof Row]>;
};

type NullIfUnset<Row, Link> = null extends Row[Link[keyof Link] & keyof Row] ? null : never;

/** The identity that `prisma generate` writes for a model. */
export interface ModelIdentity<
  Name extends string,
  P extends Parts,
  F extends readonly string[],
  Types extends ModelTypes,
>
  extends Identity<Name, P, F>, FactsOf<Types> {
  /** Every unique key, under Prisma's name for it. */
  readonly by: { readonly [Key in keyof Types["by"]]: Types["by"][Key] & FactsOf<Types> };
  /** The key of the row that a relation points at, with no query. Null if the relation is unset. */
  parent<
    Relation extends keyof Types["parents"],
    Row extends Pick<
      Types["columns"],
      Types["parents"][Relation][keyof Types["parents"][Relation]] & keyof Types["columns"]
    > & { readonly $identity?: Name },
  >(
    this: void,
    row: Row,
    relation: Relation,
  ):
    | Flat<ParentKey<Row, Types["parents"][Relation]>>
    | NullIfUnset<Row, Types["parents"][Relation]>;
  readonly "~model": ModelFacts;
}

/**
 * Called by generated code, which states the exact type. `keys` has the parts of each unique key,
 * or null for the key whose parts are the model's own.
 */
export function modelIdentity<Exact>(
  format: number,
  name: string,
  parts: Parts,
  options: IdentityOptions,
  keys: Readonly<Record<string, Parts | null>>,
  model: Omit<ModelFacts, "by">,
): Exact {
  checkFormat(format);
  const key = buildIdentity(name, parts, options);

  function parent(row: Fields, relation: string): Fields | null {
    checkedSource(name, key.fields, row);
    const foreignKey = own(model.parents, relation);
    if (!foreignKey) throw new TypeError(`${name}: it has no foreign key for "${relation}".`);
    const found: Fields = {};
    for (const [field, column] of Object.entries(foreignKey)) {
      if (row[column] === undefined) throw invalidPart(name, column, undefined, "");
      found[field] = row[column];
    }
    return Object.values(found).includes(null) ? null : found;
  }

  const by = mapValues(keys, (other) => (other ? buildIdentity(name, other, options) : key));
  for (const one of [key, ...Object.values(by)])
    Object.assign(one, { "~own": key, "~model": { ...model, by } });
  return { ...key, by, parent } as Exact;
}
