import { present } from "../../../core/errors.ts";
import { pickFields, type Fields } from "../../../core/fields.ts";
import type { WriteRequest } from "../../../resource/finder-types.ts";
import { WriteError } from "../../../resource/write-error.ts";
import { hasOtherExtensions, type Delegate, type Send } from "../../client/delegate.ts";
import { toDatabase } from "../../table/column.ts";
import { KeyChangeError } from "../../table/errors.ts";
import { equalTo, narrowed, noRow } from "../../table/where.ts";
import { timeFor, totalOf } from "../../writes/many.ts";
import { filterOf } from "../filter-tree.ts";
import { hiding, keyFieldsOf } from "../hidden-keys.ts";
import { remember } from "../history/entries.ts";
import type { Rows } from "../rows.ts";
import { checksOf } from "./checks.ts";
import { commit, unlessOutrun } from "./commit.ts";
import { changedFields, isOperator, valuesOf } from "./data.ts";
import { writeOne } from "./one-row.ts";
import { openWrite, type Write } from "./write.ts";

const CONFLICT = /* @__PURE__ */ Object.assign(new Error("A row changed during the write."), {
  code: "P2034",
});

/** Find the row again, check the change, write it, read it back, and store its former names. */
export async function updateOne(rows: Rows, row: Fields, data: Fields, request: WriteRequest) {
  const { model, table } = rows;
  const values = valuesOf(table, data);
  const write = await openWrite(rows, [row], request, values);
  const shape = hiding(model, await rows.selectionOfOne("read"), keyFieldsOf(table));
  const isEmpty = !Object.keys(values).length;
  // An extension may hide the row once it is written, as one for soft deletes does.
  const shownBefore =
    isEmpty || hasOtherExtensions(model) ? await rows.selectionOfOne("read") : undefined;

  async function attempt({ stored, shown }: { stored: Fields; shown: Fields }) {
    if (isEmpty) return shown;
    const { changes, checks, targets, why, sends, probe } = await planOf(
      write,
      [stored],
      data,
      values,
    );
    const { after, changed } = present(changes[0]);
    const rule = checks.after?.rule;
    const where = narrowed(
      model,
      undefined,
      filterAfter(write, after),
      rule ? filterOf(table, rule) : {},
    );
    const readBack = (through: Delegate) => through.findFirst({ ...shape.args, where });

    const [written, read] = await commit<Fields | null>(write, {
      sends: [...sends, readBack],
      probe,
      why,
      finish: why
        ? async ([written, read], _, entries) => {
            if (!written?.count) return;
            if (checks.after && !read) throw checks.after.refusal();
            if (entries) await remember(entries, targets);
          }
        : undefined,
    }).catch(checks.meaningOf);

    // A driver for MySQL may count only the rows that change.
    if (!written?.count)
      return !changed.length && read && (await write.findAgain()).length
        ? shape.hide(read)
        : undefined;
    const plain = Object.keys(values).filter(
      (one) => one in shown && !isOperator(table, one, values[one]),
    );
    return read ? shape.hide(read) : { ...shown, ...pickFields(values, plain) };
  }
  return writeOne(write, attempt, shownBefore);
}

export async function updateMany(
  rows: Rows,
  given: readonly Fields[],
  data: Fields,
  request: WriteRequest,
) {
  const { table } = rows;
  const values = valuesOf(table, data);
  const write = await openWrite(rows, given, request, values);

  let tries = 0;

  return unlessOutrun(write, async () => {
    const found = (await write.findAgain()).map(({ stored }) => stored);
    if (!found.length || !Object.keys(values).length) return { count: found.length };
    const rekeyed = keyFieldsOf(table).find(
      (field) =>
        field in values &&
        found.some((row) => changedFields(table, row, pickFields(values, [field])).length),
    );
    if (rekeyed)
      throw new KeyChangeError(table.name, rekeyed, "Change it with update(), one row at a time.");

    const { checks, targets, why, sends, probe } = await planOf(write, found, data, values);
    const results = await commit(write, {
      sends,
      probe,
      why:
        why || (sends.length > 1 && `these ${found.length} rows take ${sends.length} statements`),
      options: timeFor(found),
      finish: why
        ? async (results, tx, entries) => {
            const { after } = checks;
            const inside = after && (await write.remaining(tx, found, after.rule));
            // A skipped row may be outside by a rival's doing. The next try does not find it.
            if (after && inside?.includes(null))
              throw totalOf(results).count < found.length && ++tries < 3
                ? CONFLICT
                : after.refusal();
            if (entries) await remember(entries, targets);
          }
        : undefined,
    }).catch(checks.meaningOf);
    return totalOf(results);
  });
}

/** All that is known before the write: that it is allowed so far, its statements, and its entries for history. */
async function planOf(write: Write, found: readonly Fields[], data: Fields, values: Fields) {
  const { table, ledger, anchor } = write;
  const changes = found.map((before) => ({
    before,
    after: { ...before, ...values },
    changed: changedFields(table, before, values),
  }));
  const checks = await checksOf(write, changes, values);
  const targets = (await ledger?.targetsFor(changes)) ?? new Map<string, string>();
  const sending =
    (where: Fields): Send<{ count: number }> =>
    (model) =>
      model.updateMany({ where, data });
  const why =
    (checks.after &&
      "this write changes a column that the rule reads, so the row is checked afterwards") ??
    (targets.size > 0 && "this write changes the row's URL, which history stores");
  return {
    changes,
    checks,
    targets,
    why,
    sends: write.guarded(found, data).map(sending),
    probe: sending(noRow(anchor.columns)),
  };
}

/** The written row by its new key, and by the parents that it was checked under. */
function filterAfter({ table, columns }: Write, after: Fields): Fields {
  const known = columns.filter(({ field }) => !isOperator(table, field, after[field]));
  const key = known.map((column) => toDatabase(column, after[column.field]));
  const unfit = known.filter((_, at) => key[at] === undefined).map(({ field }) => field);
  if (unfit.length) throw new WriteError(table.name, "invalid", unfit);
  return equalTo(known, key);
}
