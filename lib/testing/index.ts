export type { ContractTest, FinderContract } from "./contract/contract-types.ts";
export { finderContract } from "./contract/finder-contract.ts";
export { assertRoundTrips, type RoundTripOptions } from "./round-trips.ts";
export { selectorFor } from "./selector.ts";
export { assertUniqueIds } from "./unique-ids.ts";
