import { bulkWrites } from "./bulk-writes.ts";
import type { ContractTest, FinderContract } from "./contract-types.ts";
import { creates } from "./creates.ts";
import { groups } from "./groups.ts";
import { history } from "./history.ts";
import { lists } from "./lists.ts";
import { reads } from "./reads.ts";
import { suiteOf } from "./suite.ts";
import { writes } from "./writes.ts";

/**
 * Declares a test for each thing that a finder must do. A test is skipped if it needs a member or
 * an input that was left out. Each one calls `clear` first, so use a database that is only for tests.
 */
export function finderContract(test: ContractTest, contract: FinderContract): void {
  const suite = suiteOf(test, contract);
  for (const declare of [reads, lists, groups, writes, bulkWrites, creates, history])
    declare(suite);
}
