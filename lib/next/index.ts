export { canonicalProxy } from "./canonical-proxy.ts";
export { TooManyKeysError } from "./errors.ts";
export { findManyByGlobalParam } from "./global.ts";
export type { ActionContext, Intent, Resource, ResourceContext } from "./resource-types.ts";
export { resource } from "./resource.ts";
