import { bulkWrites } from "./bulk-writes.ts";
import type { ContractTest, FinderContract } from "./contract-types.ts";
import { checkCreates } from "./creates.ts";
import { checkGroups } from "./groups.ts";
import { checkHistory } from "./history.ts";
import { checkLists } from "./lists.ts";
import { checkReads } from "./reads.ts";
import { suiteOf } from "./suite.ts";
import { checkWrites } from "./writes.ts";

/**
 * Declares a test for each thing that a finder must do. A test is skipped if it needs a member or
 * an input that was left out. Each one calls `clear` first, so use a database that is only for tests.
 */
export function finderContract(test: ContractTest, contract: FinderContract): void {
  const suite = suiteOf(test, contract);
  for (const declare of [
    checkReads,
    checkLists,
    checkGroups,
    checkWrites,
    bulkWrites,
    checkCreates,
    checkHistory,
  ])
    declare(suite);
}
