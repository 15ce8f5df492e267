export { InvalidKeyError } from "./core/errors.ts";
export type {
  AnyIdentity,
  Identity,
  IdentityOptions,
  KeyOf,
  KeySource,
} from "./core/identity-types.ts";
export { identity } from "./core/identity.ts";
export * as part from "./core/kinds/index.ts";
export type { DecimalLike } from "./core/kinds/numbers.ts";
export { modelIdentity, type ModelIdentity } from "./model/model-identity.ts";
export {
  labelledEnum,
  paddedText,
  takingTimes,
  type TemporalLike,
  type TimeText,
} from "./model/other-values.ts";
export { newObjectId } from "./core/object-id.ts";
export type { Part } from "./core/part.ts";
export { recordHelpers, type RecordHelpers } from "./routes/record-helpers.ts";
export { around } from "./routes/around.ts";
export { canonicalPath } from "./routes/canonical-path.ts";
export type {
  AnyRoute,
  NestOptions,
  PathOptions,
  Route,
  RouteOptions,
} from "./routes/route-types.ts";
export { route } from "./routes/route.ts";
