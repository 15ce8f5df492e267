import type { Leaf } from "../routes/nest-types.ts";
import type { Unless } from "./finder-types.ts";

type AllowedNames<Allowed> = Allowed extends readonly (infer Item)[]
  ? AllowedNames<Item>
  : Allowed extends Leaf | undefined
    ? never
    : keyof Allowed;
type AllowedAt<Allowed, Name> = Allowed extends readonly (infer Item)[]
  ? AllowedAt<Item, Name>
  : Allowed extends unknown
    ? Name extends keyof Allowed
      ? Allowed[Name]
      : never
    : never;

/**
 * The fields that a filter should not have. TypeScript checks no inferred type for extra
 * properties. Optional ones are not entered, since they come from a declared type, which may recur.
 */
export type Stray<Given, Allowed, At extends string = ""> = Given extends
  | Leaf
  | Function
  | undefined
  ? never
  : Given extends readonly (infer Item)[]
    ? Stray<Item, Allowed, At>
    : {
        [Name in keyof Given & string]: Name extends AllowedNames<Allowed> | "$identity"
          ? {} extends Pick<Given, Name>
            ? never
            : Stray<Given[Name], AllowedAt<Allowed, Name>, `${At}${Name}.`>
          : string extends Name
            ? never
            : `${At}${Name}`;
      }[keyof Given & string];

type FilterIn<Given> = Given extends (context: never) => infer Result ? Awaited<Result> : Given;

/** Has the compiler name a field that the `where` of a list has, and its model lacks. */
export type KnownFields<Given, Allowed> =
  Unless<`\`where\` names ${Stray<Given, Allowed>}, and there is no such field.`>;

/** The same for the `where` of a finder, which may be a function of the context. */
export type KnownResult<Given, Allowed> = NoInfer<KnownFields<FilterIn<Given>, Allowed>>;
