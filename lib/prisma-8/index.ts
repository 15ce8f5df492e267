export { AmbiguousKeyError, InvalidCursorError, KeyChangeError } from "../store/table/errors.ts";
export type { Page } from "../finder/finder-types.ts";
export { day, hour, month, quarter, week, year, type Bucket } from "../groups/buckets.ts";
export type { Annotations } from "../model/facts.ts";
export { finders } from "./finders.ts";
export { grouping, type Grouping } from "./grouping.ts";
export type { Finders } from "./types/finder-types.ts";
