export { defineByKey } from "./by-key.ts";
export {
  AmbiguousKeyError,
  InvalidCursorError,
  KeyChangeError,
  MissingRowsError,
} from "./table/errors.ts";
export type { ByKey, ByKeyOptions } from "./extension-types.ts";
export type { Finders } from "./finders/finder-types.ts";
export { finders } from "./finders/finders.ts";
export { day, hour, month, quarter, week, year, type Bucket } from "../groups/buckets.ts";
export type { Grouping } from "./groups/grouping-types.ts";
export { grouping } from "./groups/grouping.ts";
export type { Page } from "../finder/finder-types.ts";
