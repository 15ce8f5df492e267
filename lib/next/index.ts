export type {
  CreateRequest,
  Finder,
  FinderContext,
  FinderParent,
  FinderTarget,
  FinderTypes,
  Intent,
  ListedPage,
  ListRequest,
  Lookups,
  Memory,
  Neighbours,
  Operation,
  Page,
  Purpose,
  Saved,
  TakenKey,
  WriteRequest,
} from "../finder/finder-types.ts";
export type { Awaitable } from "../core/awaitable.ts";
export type { Fields } from "../core/fields.ts";
export type { Needs } from "../routes/needs.ts";
export type { Address } from "../routes/params.ts";
export { canonicalProxy } from "./canonical-proxy.ts";
export { TooManyKeysError } from "../resource/errors.ts";
export { WriteError } from "../finder/write-error.ts";
export type { FinderResource } from "./finder-resource-types.ts";
export type { ListLinks, ListPage } from "./list-types.ts";
export { findManyByGlobalParam } from "./global.ts";
export { handler } from "./keyless-handler.ts";
export { mutation } from "./keyless-mutation.ts";
export type {
  BulkMutationResult,
  FailureCode,
  Mutation,
  MutationFailure,
  MutationResult,
} from "../resource/mutate/mutation-types.ts";
export { resourceProxy } from "./resource-proxy.ts";
export type { ActionContext, Resource, ResourceContext } from "./resource-types.ts";
export { resource } from "./resource.ts";
