// What a finder's rules make of its selection: which related rows may be null, and which models are closed.

/** The rules, and the paths that one finder exempts from them. */
export interface Guard {
  readonly rules: unknown;
  readonly unfiltered: string;
}

export type RuleOf<Rules, Name extends string> = Rules[Uncapitalize<Name> & keyof Rules];

/** The models that have a rule, by their names on the client. One with only `public` has none. */
export type Ruled<Rules> = {
  [M in keyof Rules]-?: keyof Rules[M] extends "public"
    ? Rules[M] extends Function
      ? M
      : never
    : M;
}[keyof Rules];

export type PublicOf<Rule> = Rule extends { readonly public: readonly (infer Field)[] }
  ? Field
  : never;

/** The one relation that a rule inherits through, whose row is visible whenever this one is. */
export type ThroughOf<Rule> = Rule extends string
  ? Rule
  : Rule extends { readonly through: infer Through }
    ? Through extends readonly [infer Only]
      ? Only
      : Through & string
    : never;

/** The writes that a model's rule is stated for: by itself, or by every parent that it inherits from. */
export type StatedWrites<Rules, P, Rule = RuleOf<Rules, PayloadName<P>>> = [Rule] extends [never]
  ? never
  : Rule extends { readonly write: unknown }
    ? "write" | "update" | "delete"
    : [ParentStates<Rules, P, InheritedThrough<Rule>>] extends [true]
      ? "write" | "update" | "delete"
      : keyof Rule & ("update" | "delete");

type InheritedThrough<Rule> = Rule extends string
  ? Rule
  : Rule extends { readonly through: infer Through }
    ? Through extends readonly (infer Each)[]
      ? Each
      : Through
    : undefined;

type ParentStates<Rules, P, Relation> = Relation extends keyof PayloadRelations<P>
  ? "write" extends StatedWrites<Rules, PayloadOf<PayloadRelations<P>[Relation]>>
    ? true
    : false
  : false;

type PayloadName<P> = P extends { name: infer Name extends string } ? Name : never;
type PayloadRelations<P> = P extends { objects: infer Relations } ? Relations : {};
type PayloadOf<Relation> = Relation extends readonly (infer Item)[] ? Item : NonNullable<Relation>;

type Asked<A> = A extends { readonly select: infer Select extends object }
  ? Select
  : A extends { readonly include: infer Include extends object }
    ? Include
    : {};

type Stated<S> = { [Name in keyof S]-?: S[Name] extends false | undefined ? never : Name }[keyof S];

type AskedRelations<P, A> = Stated<Asked<A>> & keyof PayloadRelations<P> & string;

type IsPublic<G extends Guard, P, A> = A extends { readonly select: infer Select extends object }
  ? [Exclude<Stated<Select>, "$identity">] extends [PublicOf<RuleOf<G["rules"], PayloadName<P>>>]
    ? true
    : false
  : false;

/** A row as Prisma types it, where each to-one relation that may be hidden can also be null. */
export type Shown<
  G extends Guard,
  P,
  A,
  Row,
  At extends string = "",
  Through = ThroughOf<RuleOf<G["rules"], PayloadName<P>>>,
> = [AskedRelations<P, A>] extends [never]
  ? Row
  : {
      [Name in keyof Row]: Name extends AskedRelations<P, A>
        ? ShownRelation<
            G,
            PayloadOf<PayloadRelations<P>[Name]>,
            Asked<A>[Name & keyof Asked<A>],
            Row[Name],
            `${At}${Name}`,
            Name extends Through ? true : false
          >
        : Row[Name];
    };

type ShownRelation<
  G extends Guard,
  P,
  A,
  Value,
  Path extends string,
  IsInherited,
  Through = Path extends G["unfiltered"] ? never : ThroughOf<RuleOf<G["rules"], PayloadName<P>>>,
> = Value extends readonly (infer Item)[]
  ? Shown<G, P, A, Item, `${Path}.`, Through>[]
  : Value extends null | undefined
    ? Value
    : | Shown<G, P, A, Value, `${Path}.`, Through>
      | (true extends IsInherited | IsPublic<G, P, A>
          ? never
          : Path extends G["unfiltered"]
            ? never
            : null);

export type NoRule<
  Name extends string,
  What extends string,
> = `${Name} has no rule, so ${What}. Add ${Uncapitalize<Name>} to the rules of finders().`;

export type IsOpen<G extends Guard, P, Path> = Path extends G["unfiltered"]
  ? true
  : Uncapitalize<PayloadName<P>> extends Ruled<G["rules"]>
    ? true
    : false;

type CountedLists<P, A> =
  Asked<A> extends { readonly _count: infer Count }
    ? Count extends { readonly select: infer Select }
      ? Stated<Select> & keyof PayloadRelations<P> & string
      : Count extends false | undefined
        ? never
        : {
            [
              Name in keyof PayloadRelations<P> & string
            ]: PayloadRelations<P>[Name] extends readonly unknown[] ? Name : never;
          }[keyof PayloadRelations<P> & string]
    : never;

type ClosedRelation<G extends Guard, P, A, Path extends string> = true extends
  | IsOpen<G, P, Path>
  | IsPublic<G, P, A>
  ? Closed<G, P, A, `${Path}.`>
  : NoRule<PayloadName<P>, `${Path} can't be included`>;

export type ClosedCount<G extends Guard, P, Path extends string> =
  IsOpen<G, P, Path> extends true
    ? never
    : Uncapitalize<PayloadName<P>> extends keyof G["rules"]
      ? never
      : NoRule<PayloadName<P>, `${Path} can't be counted`>;

/** A sentence for each relation in a selection whose model has no rule. */
export type Closed<G extends Guard, P, A, At extends string = ""> =
  | {
      [Name in AskedRelations<P, A>]: ClosedRelation<
        G,
        PayloadOf<PayloadRelations<P>[Name]>,
        Asked<A>[Name & keyof Asked<A>],
        `${At}${Name}`
      >;
    }[AskedRelations<P, A>]
  | {
      [Name in CountedLists<P, A>]: ClosedCount<
        G,
        PayloadOf<PayloadRelations<P>[Name & keyof PayloadRelations<P>]>,
        `${At}${Name}`
      >;
    }[CountedLists<P, A>];
