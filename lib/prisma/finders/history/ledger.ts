import { present } from "../../../core/errors.ts";
import type { Fields } from "../../../core/fields.ts";
import { KeyChangeError } from "../../table/errors.ts";
import type { Table, UniqueKey } from "../../table/table.ts";
import type { Access } from "../access.ts";
import { parentsOf } from "../parents.ts";
import { inheritsThrough } from "../rules.ts";
import type { HistoryOptions } from "../setup.ts";
import { entriesOf } from "./entries.ts";
import {
  followsParent,
  holdsLastingKey,
  lastingKey,
  nameOfKey,
  nameUnder,
  parentKeyOf,
  targetOf,
} from "./names.ts";

/** One way in which a URL may have named a row: by a key alone, or by a key under a parent. */
interface Naming {
  readonly uniqueKey: UniqueKey;
  readonly relation?: string;
  readonly fields: readonly string[];
}

export interface Change {
  readonly before: Fields;
  readonly after: Fields;
  readonly changed: readonly string[];
}

export type Ledger = NonNullable<ReturnType<typeof ledgerOf>>;

/** What history must store and forget for one model's rows. Undefined if history is off. */
export function ledgerOf(access: Access, table: Table) {
  const { history } = access.setup;
  if (!history) return undefined;
  const lasting = lastingKey(history, table);
  const namings = namingsOf(access, history, table);
  const entries = access.primary(history.model);

  /** For each row, its names of these kinds. */
  const namesOf = async (kinds: readonly Naming[], rows: readonly Fields[]) => {
    const names: string[][] = rows.map(() => []);
    for (const { uniqueKey, relation, fields } of kinds) {
      const named = [...rows.entries()].filter(([, row]) =>
        fields.every((one) => row[one] != null),
      );
      const parents =
        relation &&
        (await lastingParents(
          access,
          history,
          table,
          relation,
          named.map(([, row]) => row),
        ));
      for (const [index, [at, row]] of named.entries()) {
        const parent = parents && parents[index];
        if (!relation) names[at]?.push(await nameOfKey(uniqueKey, row));
        else if (parent)
          names[at]?.push(await nameUnder(history, uniqueKey, relation, parent, row));
      }
    }
    return names;
  };

  return {
    lasting,
    entries,
    /** The columns of the names that hold any of these. With no argument, those of all names. */
    columns: (touched?: readonly string[]) =>
      namings.flatMap(({ fields }) =>
        !touched || fields.some((one) => touched.includes(one)) ? fields : [],
      ),

    /** The entries for these changes. With the new names among them, two renames at once lose none. */
    async targetsFor(changes: readonly Change[]): Promise<Map<string, string>> {
      const moved = lasting.identity.fields.find((one) =>
        changes.some(({ changed }) => changed.includes(one)),
      );
      if (moved) {
        const fix = `It is in the lasting key ${lasting.selector}, by which history points at the row. Name a key that never changes in \`lasting\`.`;
        throw new KeyChangeError(table.name, moved, fix);
      }
      const targets = new Map<string, string>();
      for (const naming of namings) {
        const rows = changes
          .filter(({ changed }) => naming.fields.some((one) => changed.includes(one)))
          .flatMap(({ before, after }) => [before, after]);
        for (const [at, names] of (await namesOf([naming], rows)).entries())
          for (const name of names) targets.set(name, targetOf(history, table, present(rows[at])));
      }
      return targets;
    },

    /** For each row, the entries that must go with it. */
    async entriesOf(rows: readonly Fields[]) {
      const names = await namesOf(namings, rows);
      return entriesOf(
        entries,
        rows.map((row, at) => ({
          target: targetOf(history, table, row),
          names: present(names[at]),
        })),
      );
    },
  };
}

/** Every unique key is followed, so that each route of the model can. A move is followed along a parent's relation. */
function namingsOf({ setup }: Access, history: HistoryOptions, table: Table): Naming[] {
  const keys = Object.keys(table.keys).map((name) => table.uniqueKey(name));
  const lasting = lastingKey(history, table);
  const isToParent = (relation: string) =>
    setup.inUrls.has(`${table.name}.${relation}`) ||
    inheritsThrough(setup.rules, table).includes(relation);

  const underParents = Object.entries(table.relations).flatMap(
    ([relation, { model, foreignKey }]) => {
      if (!foreignKey || !table.related(model).identity) return [];
      return keys
        .filter((key) =>
          key.selector === lasting.selector
            ? isToParent(relation)
            : followsParent(history, key, relation),
        )
        .map((uniqueKey) => ({
          uniqueKey,
          relation,
          fields: [...uniqueKey.identity.fields, ...Object.values(foreignKey)],
        }));
    },
  );
  return [
    ...keys.map((uniqueKey) => ({ uniqueKey, fields: uniqueKey.identity.fields })),
    ...underParents,
  ];
}

async function lastingParents(
  access: Access,
  history: HistoryOptions,
  table: Table,
  relation: string,
  rows: readonly Fields[],
) {
  if (holdsLastingKey(history, table, relation))
    return rows.map((row) => parentKeyOf(table, relation, row));
  const { fields } = lastingKey(
    history,
    table.related(present(table.relations[relation]).model),
  ).identity;
  return parentsOf(access, table, relation, rows, { fields });
}
