import type { Flat, Get } from "../core/key-types.ts";
import { EvenIfNull } from "./defaults.ts";
import type { Derived } from "./derive.ts";
import type { Cleaned } from "./normalizer.ts";
import type { Rules } from "./rule-set.ts";

type Without<Shape, Names> = { [Name in keyof Shape as Exclude<Name, Names>]: Shape[Name] };
type Assign<Shape, Added> = Without<Shape, keyof Added> & Added;
type Returned<Rule> = Rule extends (...args: never[]) => infer Result ? Result : Rule;
type AllOf<Union> = (Union extends unknown ? (each: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** Adds fields that may or may not be written. */
type MaybeAssign<Shape, Added> = {
  [Name in keyof Shape]: Shape[Name] | (Name extends keyof Added ? Added[Name] : never);
} & Partial<Without<Added, keyof Shape>>;

/** The names that are sure to hold a value. */
type Present<Shape> = keyof {
  [Name in keyof Shape as undefined extends Shape[Name] ? never : Name]: true;
};

type Chain<Value, Steps> = Steps extends readonly [infer First, ...infer Rest]
  ? Chain<Cleaned<Value, Returned<First>>, Rest>
  : Steps extends readonly (infer Step)[]
    ? [Step] extends [never]
      ? Value
      : Value | Cleaned<Value, Returned<Step>>
    : Value;

type WithNormalizers<Shape, R extends Rules> = {
  -readonly [Name in keyof Shape]: Chain<Shape[Name], Get<R["normalize"], Name, undefined>>;
};

type Expanded<R extends Rules, Names> = AllOf<Returned<R["virtual"][Names & keyof R["virtual"]]>>;

type WithVirtual<Shape, R extends Rules> = Without<
  Flat<
    Assign<
      Flat<MaybeAssign<Shape, Expanded<R, Exclude<keyof Shape, Present<Shape>>>>>,
      Expanded<R, Present<Shape>>
    >
  >,
  keyof R["virtual"]
>;

// Each record gets its own copy of a default, so it is free to change it.
type MutableCopy<Value> = Value extends readonly (infer Item)[] ? MutableCopy<Item>[] : Value;

type Defaulted<Value, Rule> =
  Rule extends EvenIfNull<infer Inner>
    ? Exclude<Value, null | undefined> | MutableCopy<Returned<Inner>>
    : Exclude<Value, undefined> | MutableCopy<Returned<Rule>>;

type WithDefaults<Shape, R extends Rules> = Flat<
  Assign<
    Shape,
    { [Name in keyof R["defaults"]]: Defaulted<Get<Shape, Name, undefined>, R["defaults"][Name]> }
  >
>;

type Computed<All> = {
  [Name in keyof All]: All[Name] extends Derived<string, infer Value> ? Value : never;
};

/** The derived fields whose sources are all among `Names`, or are themselves such fields. */
type Ready<All, Names> = keyof {
  [Name in keyof All as All[Name] extends { from: readonly Names[] } ? Name : never]: true;
} extends infer Found
  ? [Found] extends [Names]
    ? Found
    : Ready<All, Names | Found>
  : never;

type WithDerived<Shape, R extends Rules> = Flat<
  Assign<
    Flat<MaybeAssign<Shape, Computed<R["derived"]>>>,
    Pick<Computed<R["derived"]>, Ready<R["derived"], Present<Shape>> & keyof R["derived"]>
  >
>;

/** Anything but an object of fields comes back as it is, and unknown names stay unknown. */
type IfFields<Values, Result> = Values extends readonly unknown[] | Date | Blob | FormData
  ? Values
  : Values extends object
    ? string extends keyof Values
      ? Record<string, unknown>
      : Flat<Result>
    : Values;

export type Normalized<Values, R extends Rules> = Values extends unknown
  ? IfFields<Values, WithNormalizers<Values, R>>
  : never;

export type Updated<Values, R extends Rules> = Values extends unknown
  ? IfFields<Values, WithNormalizers<WithDerived<WithVirtual<Values, R>, R>, R>>
  : never;

export type Created<Values, R extends Rules> = Values extends unknown
  ? IfFields<Values, WithNormalizers<WithDerived<WithDefaults<WithVirtual<Values, R>, R>, R>, R>>
  : never;

type NormalizerList<List> = List extends readonly unknown[] ? List : [];

/** Rules that were extended: normalisers are appended, and other rules replace their namesakes. */
export type Extended<Base extends Rules, Added extends Rules> = {
  normalize: {
    [Name in keyof Base["normalize"] | keyof Added["normalize"]]: readonly [
      ...NormalizerList<Get<Base["normalize"], Name, undefined>>,
      ...NormalizerList<Get<Added["normalize"], Name, undefined>>,
    ];
  };
  virtual: Flat<Assign<Base["virtual"], Added["virtual"]>>;
  derived: Flat<Assign<Base["derived"], Added["derived"]>>;
  defaults: Flat<Assign<Base["defaults"], Added["defaults"]>>;
} extends infer Merged extends Rules
  ? { readonly [Section in keyof Merged]: Merged[Section] }
  : never;
