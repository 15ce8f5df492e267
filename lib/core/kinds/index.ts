export { bytes, objectId, uuid } from "./hex.ts";
export { bigint, boolean, decimal, float, int } from "./numbers.ts";
export { enumOf as enum, string } from "./text.ts";
export { date, datetime, month, time } from "./time.ts";
