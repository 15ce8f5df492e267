import type { Part, Parts } from "./part.ts";

export type ValueOf<P> = P extends Part ? NonNullable<P["~types"]>["value"] : never;
export type InputOf<P> = P extends Part ? NonNullable<P["~types"]>["input"] : never;

/** Flattens an intersection, so that editors and errors show one plain object. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The type of a property, or `Otherwise` if there is no such property. */
export type Get<T, Name, Otherwise = {}> = Name extends keyof T ? T[Name] : Otherwise;

export type Values<P> = { -readonly [K in keyof P]: ValueOf<P[K]> } & {};
export type Inputs<P> = { readonly [K in keyof P]: InputOf<P[K]> } & {};

export type ValueTuple<P, F> = { -readonly [N in keyof F]: ValueOf<P[F[N] & keyof P]> };
export type InputTuple<P, F> = { readonly [N in keyof F]: InputOf<P[F[N] & keyof P]> };

/** An object with the key's fields that is not tagged as something else. */
export type Row<Name, P> = Inputs<P> & { readonly $identity?: Name };

/** What every helper takes: an object with the key's fields, or the key tuple. */
export type Source<Name, P, F> =
  | Row<Name, P>
  // Lets an object literal have more than the key's fields.
  | (Row<Name, P> & { readonly [other: string]: unknown })
  | InputTuple<P, F>;

/**
 * TypeScript does not know the order of an object's properties, so a hand-written identity's
 * tuple may be any order of its parts. Past four parts only the length and the union are checked.
 */
export type AnyOrder<P extends Parts> = string extends keyof P
  ? readonly string[]
  : Readonly<Orders<keyof P & string>>;

type Orders<Field extends string> =
  OnePerMember<Field> extends infer Count extends readonly unknown[]
    ? Count["length"] extends 1 | 2 | 3 | 4
      ? Permutations<Field>
      : { [N in keyof Count]: Field }
    : never;

type Permutations<All extends string, Field extends string = All> = [All] extends [never]
  ? []
  : Field extends unknown
    ? [Field, ...Permutations<Exclude<All, Field>>]
    : never;

/** A tuple with one place for each member of a union. */
type OnePerMember<Union, Count extends unknown[] = []> = [Union] extends [never]
  ? Count
  : OnePerMember<Exclude<Union, OneOf<Union>>, [...Count, unknown]>;

type OneOf<Union> = (Union extends unknown ? (pick: () => Union) => void : never) extends (
  pick: infer Overloads,
) => void
  ? Overloads extends () => infer Member
    ? Member
    : never
  : never;
