export { assertRoundTrips, type RoundTripOptions } from "./round-trips.ts";
export { selectorFor } from "./selector.ts";
export { assertUniqueIds } from "./unique-ids.ts";
