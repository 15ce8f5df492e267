import type { AttributeRules } from "../store/table/table.ts";
import type { Methods } from "./method-types.ts";

export interface ByKeyOptions<Model extends PropertyKey = string, Tag extends boolean = boolean> {
  /** Adds `$identity` to rows, for the helpers that need no type name. */
  readonly tag?: Tag;
  /** Columns that every by-key read and write also filters on, such as a shard key. */
  readonly constraints?: { readonly [M in Model]?: readonly string[] };
  /** Rules from `to-param/attributes`, applied to every create and update. */
  readonly attributes?: { readonly [M in Model]?: AttributeRules };
  /** How many values a statement may bind, where that is less than the provider's limit. */
  readonly maxParameters?: number;
}

/** The tag is typed as a `result` extension's field would be, though it is a plain property. */
type Tags<Models> = {
  [M in keyof Models & string as Uncapitalize<M>]: {
    $identity: () => { needs: {}; compute: () => M };
  };
};

/** The shape that `$extends` reads an extension's types from. */
type Extension<Models, Result> = (client: unknown) => {
  $extends: {
    extArgs: {
      result: Result;
      model: { $allModels: { [Name in keyof Methods<Models>]: () => Methods<Models>[Name] } };
      query: {};
      client: {};
    };
  };
};

/** The Prisma client extension: `new PrismaClient({ adapter }).$extends(byKey())`. */
export type ByKey<Models> = <Tag extends boolean = false>(
  options?: ByKeyOptions<keyof Models, Tag>,
) => Extension<Models, [NoInfer<Tag>] extends [true] ? Tags<Models> : {}>;
