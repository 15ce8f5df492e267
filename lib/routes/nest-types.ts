import type { AnyIdentity } from "../core/identity-types.ts";
import type { Flat, Get, InputOf, Inputs } from "../core/key-types.ts";
import type { DecimalLike } from "../core/kinds/numbers.ts";
import type { SchemaOf } from "../model/facts.ts";
import type { ParentShape, RouteShape, UrlParts } from "./shape-types.ts";

// Which relation `nest` follows.

type RelationsOrEmpty<I extends AnyIdentity> = Get<SchemaOf<I>, I["name"]>;

type ForeignKeysTo<Relations, Model> = {
  [R in keyof Relations]: Relations[R] extends { model: Model; foreignKey: infer Key }
    ? keyof Key extends never
      ? never
      : R
    : never;
}[keyof Relations] &
  string;

type Reached<Schema, Model, Through> = Through extends `${infer First}.${infer Rest}`
  ? Reached<Schema, Reached<Schema, Model, First>, Rest>
  : Get<Get<Get<Schema, Model>, Through>, "model", undefined>;

type IsSeveral<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

type NestProblem<
  Child extends AnyIdentity,
  Parent extends string,
  Options,
  Ways = ForeignKeysTo<RelationsOrEmpty<Child>, Parent>,
> = Options extends { readonly fields: object }
  ? never
  : Options extends { readonly through: infer Through extends string }
    ? [keyof SchemaOf<Child>] extends [never]
      ? never
      : Reached<SchemaOf<Child>, Child["name"], Through> extends Parent
        ? never
        : `The to-one relations ${Through} do not lead from ${Child["name"]} to ${Parent}.`
    : [Ways] extends [never]
      ? `${Child["name"]} has no foreign key to ${Parent}, so pass the option through or fields.`
      : true extends IsSeveral<Ways>
        ? `${Child["name"]} has several relations to ${Parent}, so choose one with the option through.`
        : never;

/** The identity if it can be nested there, and else a sentence that says why not. */
export type Nestable<Child extends AnyIdentity, Parent extends string, Options> = [
  NestProblem<Child, Parent, Options>,
] extends [never]
  ? Child
  : NestProblem<Child, Parent, Options>;

type Inverted<Key> = { [Target in keyof Key as Key[Target] & string]: Target };

export interface ParentShapeOf<
  Child extends AnyIdentity,
  Options,
  I extends AnyIdentity,
  Shape extends RouteShape,
  Through extends string = Options extends { readonly through: infer Given extends string }
    ? Given
    : Options extends { readonly fields: object }
      ? Uncapitalize<I["name"]>
      : ForeignKeysTo<RelationsOrEmpty<Child>, I["name"]>,
> {
  readonly identity: I;
  readonly shape: Shape;
  readonly through: Through;
  readonly fields: Options extends { readonly fields: infer Fields extends object }
    ? Fields
    : Inverted<Get<Get<RelationsOrEmpty<Child>, Through>, "foreignKey">>;
}

// What `path` needs of the parents. These follow `needsOf`.

type Along<Through, Inner> = Through extends `${infer First}.${infer Rest}`
  ? { [Name in First]: Along<Rest, Inner> }
  : { [Name in Through & string]: Inner };

/** The fields of some parts, as a row from a database has them. */
export type Stored<Parts> = { -readonly [F in keyof Parts]: InputOf<Parts[F]> };

type RowOfParent<P extends ParentShape> = Stored<UrlParts<P["identity"], P["shape"]>> &
  P["shape"]["row"] &
  ParentsOf<P["shape"]>;

type ForeignKeysOrRelation<Fields, Through, Row> = keyof Row extends Fields[keyof Fields]
  ? { [F in keyof Fields as Fields[F] extends keyof Row ? F : never]: Get<Row, Fields[F]> }
  : Along<Through, Flat<Row>>;

/** The fields that a row has for its parents: their foreign keys if those are enough, or else the relation. */
export type ParentsOf<Shape> = Shape extends { readonly parent: infer P extends ParentShape }
  ? ForeignKeysOrRelation<P["fields"], P["through"], RowOfParent<P>>
  : unknown;

export type Leaf = string | number | bigint | boolean | Date | Uint8Array | DecimalLike | null;

type Selecting<Row> = {
  -readonly [F in keyof Row]: Row[F] extends Leaf ? true : { select: Selecting<Row[F]> };
};

export type IncludeOf<Shape extends RouteShape, Row = ParentsOf<Shape>> = {
  [F in keyof Row as Row[F] extends Leaf ? never : F]: { select: Selecting<Row[F]> };
};

/** Plain values for the parents' segments. One that holds several fields takes an object of them. */
export type GivenParents<Shape extends RouteShape> = Shape["parent"] extends infer P extends
  ParentShape
  ? { readonly [Name in P["shape"]["keyNames"]]?: Leaf | object } & GivenParents<P["shape"]>
  : unknown;

type Follow<Row, Through> = Through extends `${infer First}.${infer Rest}`
  ? Follow<Follow<Row, First>, Rest>
  : [Row] extends [{ readonly [Name in Through & string]: infer Related extends object }]
    ? Related
    : {};

type ParentFieldsInRow<Row, Fields> = {
  [F in keyof Fields & keyof Row as Fields[F] & string]: NonNullable<Row[F]>;
};

/** The names of the fields that `Row` lacks, as in `row.org.slug`. */
type Missing<Row, Wanted, At extends string> = Row extends Wanted
  ? never
  : {
      [F in keyof Wanted & string]: Get<Row, F, undefined> extends Wanted[F]
        ? never
        : [Get<Row, F, undefined>, Wanted[F]] extends [object, object]
          ? Missing<Get<Row, F>, Wanted[F], `${At}.${F}`>
          : `${At}.${F}`;
    }[keyof Wanted & string];

/** What a row lacks for its path. A structural check alone would not say it in a sentence. */
export type Lacking<Row, Shape extends RouteShape, Given, At extends string = "row"> =
  | Missing<Row, Shape["row"], At>
  | (Shape["parent"] extends infer P extends ParentShape
      ? ParentLacking<
          Follow<Row, P["through"]>,
          ParentFieldsInRow<Row, P["fields"]>,
          P,
          Given,
          `${At}.${P["through"]}`
        >
      : never);

type ParentLacking<
  Related,
  Keys,
  P extends ParentShape,
  Given,
  At extends string,
  Wanted = Inputs<UrlParts<P["identity"], P["shape"]>>,
> = [P["shape"]["keyNames"]] extends [Given]
  ? Lacking<Related & Keys & P["shape"]["row"], P["shape"], Given, At>
  : Related & Keys extends Wanted
    ? Lacking<Related & Keys, P["shape"], Given, At>
    : keyof Related extends never
      ? At
      : Missing<Related & Keys, Wanted, At>;
