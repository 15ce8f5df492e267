import type { Fields } from "../../core/fields.ts";
import type { Table, UniqueKey } from "../../store/table/table.ts";
import { foreignKeysOf } from "../../store/table/unique-keys.ts";
import { tableAt } from "../relations.ts";
import { parentsOf } from "../rows/parents.ts";
import type { HistoryOptions, Setup } from "../setup.ts";
import type { Visit } from "../visit.ts";
import { entriesOf, existing } from "./entries.ts";
import {
  columnTexts,
  followsParent,
  hashOf,
  holdsLastingKey,
  isBarePointer,
  lastingKey,
  nameOfDeletion,
  nameOfKey,
  nameUnder,
  parentKeyOf,
  pointerTo,
} from "./names.ts";

// History follows every unique key and every parent of a row, whichever routes there are. A row can
// be deleted where history can't see it, as by a cascade, and another can take its id. So each
// trail also has a mark of where it ends, and leads to a row only while that row is there.

/** The names that one row has had by one key, or the parents that it has had by one relation. */
export interface Trail {
  readonly label: string;
  readonly uniqueKey: UniqueKey;
  /** The relations under which it names the row too. */
  readonly parents: readonly string[];
  /** Whether it is the trail of a parent, in which the key alone is no name. */
  readonly isOfMoves: boolean;
  /** The columns that its names are made of. */
  readonly fields: readonly string[];
  /** Those of them that only a write of this row changes, and no rename of a parent. */
  readonly ownFields: readonly string[];
}

export type Ledger = NonNullable<ReturnType<typeof ledgerOf>>;

/** What history keeps of one model's rows. Undefined if history is off. */
export function ledgerOf({ history }: Setup, table: Table) {
  if (!history) return undefined;
  const trails = trailsOf(history, table);
  return {
    history,
    table,
    trails,
    model: history.model,
    lasting: lastingKey(history, table),
    /** The columns of the trails that hold any of these. */
    columns: (touched: readonly string[]) =>
      trails.flatMap(({ fields }) => (fields.some((one) => touched.includes(one)) ? fields : [])),
  };
}

function trailsOf(history: HistoryOptions, table: Table): Trail[] {
  const lasting = lastingKey(history, table);
  const parents = foreignKeysOf(table).filter(({ model }) => table.related(model).identity);
  function trail(label: string, uniqueKey: UniqueKey, under: typeof parents, isOfMoves: boolean) {
    const fields = [
      ...new Set([...uniqueKey.identity.fields, ...under.flatMap((one) => one.fields)]),
    ];
    const following = under
      .filter(({ relation }) => !holdsLastingKey(history, table, relation))
      .flatMap((one) => one.fields);
    const ownFields = fields.filter((field) => !following.includes(field));
    return {
      label,
      uniqueKey,
      parents: under.map((one) => one.relation),
      isOfMoves,
      fields,
      ownFields,
    };
  }
  const ofKeys = Object.keys(table.keys)
    .filter((name) => name !== lasting.selector)
    .map((name) => table.uniqueKey(name))
    .map((key) => {
      const followed = parents.filter(({ relation }) => followsParent(history, key, relation));
      return trail(key.selector, key, followed, false);
    });
  return [...ofKeys, ...parents.map((one) => trail(`~${one.relation}`, lasting, [one], true))];
}

/** What every entry of a row's trail holds. */
export function targetOfTrail({ history, table }: Ledger, { label }: Trail, row: Fields): string {
  return `${table.name}.${label}:${pointerTo(history, table, row)}`;
}

/** Where a row is on a trail. */
export interface Place {
  /** The names that it has there. A key with a null has none. */
  readonly names: readonly string[];
  /** The name of the entry which says that the trail with this target ends here. */
  endOf(target: string): Promise<string>;
}

export async function placesOn(
  visit: Visit,
  ledger: Ledger,
  trail: Trail,
  rows: readonly Fields[],
) {
  const { history, table } = ledger;
  const { uniqueKey, isOfMoves, ownFields } = trail;
  const parents = new Map<string, (Fields | null)[]>();
  for (const relation of trail.parents)
    parents.set(relation, await lastingParents(visit, ledger, relation, rows));

  async function placeOf(row: Fields, at: number): Promise<Place> {
    const under = [...parents].flatMap(([relation, ofRows]) => {
      const parent = ofRows[at];
      return parent ? { relation, parent } : [];
    });
    const isNamed = uniqueKey.identity.fields.every((field) => row[field] != null);
    const names = isNamed
      ? [
          ...(isOfMoves ? [] : [nameOfKey(uniqueKey, row)]),
          ...under.map(({ relation, parent }) =>
            nameUnder(history, uniqueKey, relation, parent, row),
          ),
        ]
      : [];
    const pointers = under.map(({ relation, parent }) =>
      pointerTo(history, tableAt(table, [relation]), parent),
    );
    return {
      names: await Promise.all(names),
      endOf: (target) => hashOf("end", target, ...columnTexts(table, ownFields, row), ...pointers),
    };
  }
  return Promise.all(rows.map(placeOf));
}

/** Whether a target that points at this row was stored for it, and not for an earlier row with its id. */
export async function isStillOf(visit: Visit, ledger: Ledger, target: string, row: Fields) {
  const { table, trails } = ledger;
  const has = async (name: string) => (await existing(entriesOf(visit, ledger), [name])).size > 0;
  if (isBarePointer(target)) return !(await has(await nameOfDeletion(table, target)));
  const trail = trails.find(({ label }) => target.startsWith(`${table.name}.${label}:`));
  const [place] = trail ? await placesOn(visit, ledger, trail, [row]) : [];
  return place !== undefined && has(await place.endOf(target));
}

/** For each row, its parent's lasting key, or null if it has no parent. */
async function lastingParents(
  visit: Visit,
  { history, table }: Ledger,
  relation: string,
  rows: readonly Fields[],
) {
  if (holdsLastingKey(history, table, relation)) {
    const keys = rows.map((row) => parentKeyOf(table, relation, row));
    return keys.map((key) => (Object.values(key).includes(null) ? null : key));
  }
  const parent = tableAt(table, [relation]);
  return parentsOf(visit.store, table, relation, rows, lastingKey(history, parent).identity);
}
