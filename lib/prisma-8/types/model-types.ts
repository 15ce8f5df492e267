import type { Contract } from "@prisma/orm-postgres/contract/types";
import type { SqlStorage } from "@prisma/orm-postgres/family-contract/types";
import type {
  CreateInput,
  DefaultModelRow,
  ModelAccessor,
  ModelCallbackTools,
  RelationsOf,
  ScalarUpdateInput,
  ShorthandWhereFilter,
  WhereCallbackResult,
} from "@prisma/orm-postgres/orm-client";
import type { AnyExpression, OrderByItem } from "@prisma/orm-postgres/relational-core/ast";
import type { DecimalLike } from "../../core/kinds/numbers.ts";

// The types of one model, from the contract of a client.

/** What `postgres()` gives. */
export interface ClientOfContract {
  /** Says which models there are. */
  readonly contract: Contract<SqlStorage>;
  /** Has a collection for each. */
  readonly orm: object;
}

/** One model of a client. It has the members that the types of the rules read. */
interface ModelAt<
  Db extends ClientOfContract = ClientOfContract,
  Namespace extends string = string,
  Name extends string = string,
> {
  db: Db;
  namespace: Namespace;
  name: Name;
  objects: RelatedModels<Db, RelationsOf<Db["contract"], Name, Namespace>>;
}

type RelatedModels<Db extends ClientOfContract, Relations> = {
  [R in keyof Relations]: Relations[R] extends {
    readonly to: infer To extends RelationTarget;
    readonly cardinality: infer Cardinality;
  }
    ? Cardinality extends "1:1" | "N:1"
      ? ModelAt<Db, NamespaceHaving<Db, To>, To["model"]>
      : ModelAt<Db, NamespaceHaving<Db, To>, To["model"]>[]
    : never;
};

interface RelationTarget {
  readonly namespace: string;
  readonly model: string;
}

type Namespaces<Db extends ClientOfContract> = Db["contract"]["domain"]["namespaces"];

/** A contract brands the name of a relation's namespace. */
type NamespaceHaving<Db extends ClientOfContract, To extends RelationTarget> = {
  [N in keyof Namespaces<Db> & string]: To["namespace"] extends N ? N : never;
}[keyof Namespaces<Db> & string];

type EveryModel<Db extends ClientOfContract> = {
  [N in keyof Namespaces<Db> & string]: {
    [M in keyof Namespaces<Db>[N]["models"] & string]: ModelAt<Db, N, M>;
  }[keyof Namespaces<Db>[N]["models"] & string];
}[keyof Namespaces<Db> & string];

/** The least that the types below need of a model. */
export interface AnyModel {
  db: ClientOfContract;
  namespace: string;
  name: string;
  objects: object;
}

/** A client's models, by the names that their rules have. */
export type ModelsIn<Db> = Db extends ClientOfContract
  ? { [M in EveryModel<Db> as Uncapitalize<M["name"]>]: M }
  : never;

type ContractOfModel<M extends AnyModel> = M["db"]["contract"];

export type PlainRow<M extends AnyModel> = DefaultModelRow<
  ContractOfModel<M>,
  M["name"],
  M["namespace"]
>;

export type CollectionOfModel<M extends AnyModel> =
  M["db"]["orm"] extends Record<M["namespace"], Record<M["name"], infer Rows>> ? Rows : never;

type OfRow<M extends AnyModel, Result> = (
  row: ModelAccessor<ContractOfModel<M>, M["name"], M["namespace"]>,
  tools: ModelCallbackTools<ContractOfModel<M>, M["name"], M["namespace"]>,
) => Result;

/** What Prisma's own `where` takes as a function. */
export type RowTest<M extends AnyModel> = OfRow<M, WhereCallbackResult<ContractOfModel<M>>>;

/** The same, whose result `and`, `or`, `not` and a relation's `some` take too. */
export type RowCondition<M extends AnyModel> = (
  row: ModelAccessor<ContractOfModel<M>, M["name"], M["namespace"]>,
) => AnyExpression;

/** The values that a row must have. */
export type RowValues<M extends AnyModel> = ShorthandWhereFilter<
  ContractOfModel<M>,
  M["namespace"] & keyof Namespaces<M["db"]>,
  M["name"]
>;

export type RowFilter<M extends AnyModel> = RowTest<M> | RowValues<M>;

export type RowOrder<M extends AnyModel> = OfRow<M, OrderByItem> | readonly OfRow<M, OrderByItem>[];

export type ParentNames<M extends AnyModel> = {
  [R in keyof M["objects"]]: M["objects"][R] extends readonly unknown[] ? never : R;
}[keyof M["objects"]] &
  string;

type Arithmetic<Value> = {
  readonly [Operator in "increment" | "decrement" | "multiply" | "divide"]?: Value;
};

type OperatorsFor<Value> = [Value] extends [number | bigint | DecimalLike]
  ? Arithmetic<Value>
  : [Value] extends [readonly (infer Item)[]]
    ? { readonly push: Item | Value }
    : never;

export type ChangedValues<
  M extends AnyModel,
  Values = ScalarUpdateInput<ContractOfModel<M>, M["name"], M["namespace"]>,
> = {
  readonly [F in keyof Values]?: Values[F] | OperatorsFor<NonNullable<Values[F]>> | undefined;
} & { readonly [R in keyof M["objects"]]?: never };

export type NewValues<M extends AnyModel> = Omit<
  CreateInput<ContractOfModel<M>, M["name"], M["namespace"]>,
  keyof M["objects"]
>;
