export type {
  Address,
  Finder,
  FinderContext,
  FinderTarget,
  FinderTypes,
  Intent,
  ListRequest,
  Lookups,
} from "../routes/finder-types.ts";
export { canonicalProxy } from "./canonical-proxy.ts";
export { TooManyKeysError } from "./errors.ts";
export type { FinderResource, List, ListLinks } from "./finder-resource-types.ts";
export { findManyByGlobalParam } from "./global.ts";
export { mutation } from "./mutations/keyless.ts";
export type {
  BulkMutationResult,
  Mutation,
  MutationFailure,
  MutationResult,
} from "./mutations/mutation-types.ts";
export { resourceProxy } from "./resource-proxy.ts";
export type { ActionContext, Resource, ResourceContext } from "./resource-types.ts";
export { resource } from "./resource.ts";
