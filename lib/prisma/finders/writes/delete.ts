import type { Fields } from "../../../core/fields.ts";
import type { WriteRequest } from "../../../resource/finder-types.ts";
import type { Delegate } from "../../client/delegate.ts";
import { noRow } from "../../table/where.ts";
import { timeFor, totalOf } from "../../writes/many.ts";
import { EVERY_ROW } from "../filter-tree.ts";
import { forget } from "../history/entries.ts";
import type { Rows } from "../rows.ts";
import { commit, unlessOutrun } from "./commit.ts";
import { writeOne } from "./one-row.ts";
import { openWrite, type Write } from "./write.ts";

export async function deleteOne(rows: Rows, row: Fields, request: WriteRequest): Promise<void> {
  const write = await openWrite(rows, [row], request);
  await writeOne(
    write,
    async ({ stored }) => (await deleteFound(write, [stored])).count || undefined,
  );
}

export async function deleteMany(rows: Rows, given: readonly Fields[], request: WriteRequest) {
  const write = await openWrite(rows, given, request);
  return unlessOutrun(write, async () => {
    const found = (await write.findAgain()).map(({ stored }) => stored);
    return found.length ? deleteFound(write, found) : { count: 0 };
  });
}

/** The rows go with their former names, which would otherwise lead to whichever row takes their place. */
async function deleteFound(write: Write, found: readonly Fields[]) {
  const names = (await write.ledger?.entriesOf(found)) ?? [];
  const hasHistory = names.some((some) => some.length > 0);
  const sending = (where: Fields) => (model: Delegate) => model.deleteMany({ where });
  const sends = write.guarded(found).map(sending);

  const results = await commit(write, {
    sends,
    probe: sending(noRow(write.anchor.columns)),
    why: hasHistory
      ? "this delete also removes former keys from history"
      : sends.length > 1 && `these ${found.length} rows take ${sends.length} statements`,
    ...(found.length > 1 && { options: timeFor(found) }),
    finish: hasHistory
      ? async (results, tx, entries) => {
          const { count } = totalOf(results);
          if (!count || !entries) return;
          const kept = count < found.length ? await write.remaining(tx, found, EVERY_ROW) : [];
          await forget(entries, names.filter((_, at) => !kept[at]).flat());
        }
      : undefined,
  });
  return totalOf(results);
}
