import type {
  ClosedCount,
  Guard,
  IsOpen,
  NoRule,
  PublicOf,
  RuleOf,
  ThroughOf,
} from "../../engine/rules/related-types.ts";
import type { AnyModel } from "./model-types.ts";

// What the rules make of the relations that a row holds. A fragment's type is only its row, so these read that.

type IncludedNames<M extends AnyModel, Row> = keyof Row & keyof M["objects"] & string;

type ModelOfRelation<Relation> = Extract<
  Relation extends readonly (infer Item)[] ? Item : Relation,
  AnyModel
>;

/** A list's value is its rows, a total, or a `combine` of the two. */
type IsTotal<Value> = Value extends readonly unknown[]
  ? false
  : Value extends object
    ? [Extract<Value[keyof Value], readonly unknown[]>] extends [never]
      ? true
      : false
    : true;

/** The same row, where each to-one relation that may be hidden can also be null. */
export type VisibleRow<
  G extends Guard,
  M extends AnyModel,
  Row,
  At extends string = "",
  Through = ThroughOf<RuleOf<G["rules"], M["name"]>>,
> = [IncludedNames<M, Row>] extends [never]
  ? Row
  : {
      [Name in keyof Row]: Name extends IncludedNames<M, Row>
        ? | VisibleValue<G, M["objects"][Name], Row[Name], `${At}${Name}`>
          | (M["objects"][Name] extends readonly unknown[]
              ? never
              : Name extends Through
                ? never
                : `${At}${Name}` extends G["unfiltered"]
                  ? never
                  : null)
        : Row[Name];
    };

type VisibleValue<
  G extends Guard,
  Relation,
  Value,
  Path extends string,
  M extends AnyModel = ModelOfRelation<Relation>,
  Through = Path extends G["unfiltered"] ? never : ThroughOf<RuleOf<G["rules"], M["name"]>>,
> = Value extends readonly (infer Item)[]
  ? VisibleRow<G, M, Item, `${Path}.`, Through>[]
  : Value extends null
    ? null
    : Relation extends readonly unknown[]
      ? IsTotal<Value> extends true
        ? Value
        : { [Branch in keyof Value]: VisibleValue<G, Relation, Value[Branch], Path> }
      : VisibleRow<G, M, Value, `${Path}.`, Through>;

/** A sentence for each relation in a row whose model has no rule. */
export type ClosedIn<G extends Guard, M extends AnyModel, Row, At extends string = ""> = {
  [Name in IncludedNames<M, Row>]: ClosedValue<G, M["objects"][Name], Row[Name], `${At}${Name}`>;
}[IncludedNames<M, Row>];

type ClosedValue<
  G extends Guard,
  Relation,
  Value,
  Path extends string,
  M extends AnyModel = ModelOfRelation<Relation>,
> = Value extends readonly (infer Item)[]
  ? ClosedRows<G, M, Item, Path>
  : Value extends null
    ? never
    : Relation extends readonly unknown[]
      ? IsTotal<Value> extends true
        ? ClosedCount<G, M, Path>
        : ClosedValue<G, Relation, Value[keyof Value], Path>
      : ClosedRows<G, M, Value, Path>;

type ClosedRows<G extends Guard, M extends AnyModel, Row, Path extends string> =
  IsOpen<G, M, Path> extends true
    ? ClosedIn<G, M, Row, `${Path}.`>
    : [keyof Row] extends [PublicOf<RuleOf<G["rules"], M["name"]>>]
      ? never
      : NoRule<M["name"], `${Path} can't be included`>;
