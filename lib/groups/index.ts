export { day, hour, month, quarter, week, year, type Bucket } from "./buckets.ts";
export { groupsOf } from "./groups-of.ts";
