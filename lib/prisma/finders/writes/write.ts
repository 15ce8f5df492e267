import type { Fields } from "../../../core/fields.ts";
import { checkedSource } from "../../../core/identity.ts";
import type { WriteRequest } from "../../../resource/finder-types.ts";
import { WriteError } from "../../../resource/write-error.ts";
import type { Args, Delegate } from "../../client/delegate.ts";
import { findEach } from "../../reads/find.ts";
import { columnFor } from "../../table/column.ts";
import { readKey } from "../../table/keys.ts";
import { storedKey } from "../../table/stored-key.ts";
import type { Table, UniqueKey } from "../../table/table.ts";
import { narrowed } from "../../table/where.ts";
import { anchorOf } from "../../writes/anchor.ts";
import { filtersFor } from "../../writes/many.ts";
import { allOf, filterOf, whereOf, type FilterTree } from "../filter-tree.ts";
import { hiding, keyFieldsOf, storedFields } from "../hidden-keys.ts";
import { ledgerOf, type Ledger } from "../history/ledger.ts";
import type { Rows } from "../rows.ts";
import { checkedFilter } from "../rules.ts";
import { foreignKeysOf } from "./data.ts";
import { canPin, columnsRead, guardOf } from "./guard.ts";

/** One call's rows: how they are found again under the rule, and the filters that write them. */
export type Write = Awaited<ReturnType<typeof openWrite>>;

/** `values` is absent for a delete. The rules run here, before any transaction holds a connection. */
export async function openWrite(
  rows: Rows,
  given: readonly Fields[],
  request: WriteRequest,
  values?: Fields,
) {
  const { access, model, table } = rows;
  const ledger = ledgerOf(access, table);
  const allowed = await rows.allowed();
  const { where = {} } = request;
  const wanted = allOf(allowed, checkedFilter(table, where, "where"));
  const guard = guardOf(table, wanted ? filterOf(table, wanted) : {});

  const written = values && Object.keys(values);
  const joining = foreignKeysOf(table).flatMap(({ fields }) =>
    fields.some((one) => written?.includes(one)) ? fields : [],
  );
  const pinned = [...guard.pinned, ...joining, ...(ledger?.columns(written) ?? [])];
  const anchor = anchorOf(table.uniqueKey());
  const anchored = anchor.columns.map(({ field }) => field);
  const columns = [
    ...new Set([...anchored, ...pinned.filter((field) => canPin(table, field))]),
  ].map((field) => columnFor(table.schema, table.name, field));
  const fields = [
    ...new Set([
      ...anchored,
      ...pinned,
      ...(written ?? []),
      ...(ledger?.lasting.identity.fields ?? []),
    ]),
  ];

  const sources = given.map((row) => {
    checkedSource(table.name, anchor.identity.fields, row);
    return storedFields(row, [...keyFieldsOf(table), ...anchored]);
  });
  const locator = locatorOf(table, ledger, sources);
  const keys = sources.map((source) => readKey(locator, source, undefined));

  /** The distinct rows, each as it is stored and as `selection` shows it. */
  async function findAmong(tree: FilterTree | null, selection: Args = { select: {} }) {
    const { args, hide } = hiding(model, selection, [
      ...fields,
      ...locator.columns.map(({ field }) => field),
    ]);
    const call = {
      model: access.primary(table.name).model,
      uniqueKey: locator,
      args: { ...args, where: whereOf(model, table, tree) },
    };
    const found = tree ? new Set(await findEach(call, keys)) : [];
    return [...found].flatMap((row) =>
      row ? { stored: storedFields(row, fields), shown: hide(row) } : [],
    );
  }

  return {
    ...rows,
    request,
    ledger,
    anchor,
    columns,
    findAgain: (selection?: Args) => findAmong(wanted, selection),

    /** For each statement, a filter that holds only while the rows are as they were read. */
    guarded(stored: readonly Fields[], data?: Fields): Fields[] {
      const kept = narrowed(model, undefined, ...guard.conditions);
      const call = { model, uniqueKey: anchor, args: { where: kept, data } };
      const pins = stored.map((row) => storedKey(table.name, columns, row));
      return filtersFor(call, columns, pins).map((filter) => narrowed(model, kept, filter));
    },

    /** For each row, whether a transaction finds it among these: null if not. */
    remaining: (through: Delegate, stored: readonly Fields[], tree: FilterTree | null) =>
      findEach(
        {
          model: through,
          uniqueKey: anchor,
          args: { select: {}, where: whereOf(model, table, tree) },
        },
        stored.map((row) => readKey(anchor, row, undefined)),
      ),

    /** Why the one row was not written. */
    async refusal(): Promise<WriteError> {
      const isStale = request.where !== undefined && (await findAmong(allowed)).length > 0;
      return isStale
        ? new WriteError(table.name, "stale", columnsRead(table, where))
        : new WriteError(table.name, "not-found");
    },
  };
}

/** The primary key, unless history names one that outlasts it. Rows that lack it go by another that they have. */
function locatorOf(table: Table, ledger: Ledger | undefined, rows: readonly Fields[]): UniqueKey {
  const isKnown = ({ field }: { field: string }) => rows.every((row) => row[field] != null);
  const keys = Object.keys(table.keys).map((name) => table.uniqueKey(name));
  const anchor = anchorOf(table.uniqueKey());
  const key =
    [ledger?.lasting, anchor, ...keys].find(
      (one) => one && !one.isPartial && one.keyColumns.every(isKnown),
    ) ?? anchor;
  return {
    ...key,
    columns: key.columns.filter((one) => key.keyColumns.includes(one) || isKnown(one)),
  };
}
