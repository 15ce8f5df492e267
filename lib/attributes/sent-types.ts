import type { Flat } from "../core/key-types.ts";

/** A schema's output under `update`. What its input may lack may be left out, though it has a default. */
export type Parsed<Input, Data, Update> = true extends Update ? AsSent<Input, Data> : Data;

type AsSent<Input, Data> = Data extends readonly unknown[]
  ? { [At in keyof Data]: AsSent<ItemOf<Input>, Data[At]> }
  : Data extends Record<string, unknown>
    ? [ObjectOf<Input>] extends [never]
      ? Data
      : FieldsAsSent<ObjectOf<Input>, Data>
    : Data;

type FieldsAsSent<Input, Data, Unsure = MayLack<Input>> = string extends keyof Data
  ? Data
  : Flat<
      { [Name in keyof Data as Exclude<Name, Unsure>]: AsSent<At<Input, Name>, Data[Name]> } & {
        [Name in keyof Data as Extract<Name, Unsure>]?: AsSent<At<Input, Name>, Data[Name]>;
      }
    >;

type MayLack<Input> = keyof {
  [Name in keyof Input as {} extends Pick<Input, Name> ? Name : never]: true;
};

type ObjectOf<Input> = Extract<Input, Record<string, unknown>>;
type ItemOf<Input> = Input extends readonly (infer Item)[] ? Item : never;
type At<Input, Name> = Name extends keyof Input ? Input[Name] : never;
