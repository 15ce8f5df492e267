import { omitFields, type Fields } from "../core/fields.ts";
import type { Filter } from "./filter.ts";

/** What to read of each row. The engine adds to what the app asked for, and the Store reads the sum. */
export interface Selection {
  /** The only fields that are read. Without it, all are read but those in `except`. */
  readonly only: readonly string[] | undefined;
  readonly except: readonly string[];
  /** The related rows that each row holds, under the relation's name. */
  readonly relations: Readonly<Record<string, Included>>;
  /** The lists whose rows are counted. */
  readonly counts: Readonly<Record<string, Included>>;
  /** What the app wrote, with all that the engine need not know of. Only the Store looks inside it. */
  readonly given?: unknown;
}

/** The rows of a relation, and all that the app's arguments could tell it of them. */
export interface Included extends Selection {
  /** Only these rows are given. A to-one relation is null for any other. */
  readonly where?: Filter | undefined;
  /** The columns and relations of these rows that the app would be given. For a count there are none. */
  readonly shows?: readonly string[];
  /** Those that the rows are sorted, made distinct or started by. The engine checks that none of them tells of a hidden row. */
  readonly placedBy?: readonly string[];
  readonly sortedBy?: readonly SortedField[];
  /** Whether the rows start at one that the app has named, as with a cursor. */
  readonly startsAtRow?: boolean;
}

/** A column in an order, or a relation and the fields that are read through it. */
export interface SortedField {
  readonly name: string;
  readonly inside: readonly SortedField[];
}

export function onlyFields(only: readonly string[]): Selection {
  return { only, except: [], relations: {}, counts: {} };
}

export function selects({ only, except }: Selection, field: string): boolean {
  return only ? only.includes(field) : !except.includes(field);
}

/** A selection that reads more than was asked for. */
export interface Widened<S extends Selection = Selection> {
  readonly selection: S;
  /** Takes what was added out of a row again. */
  asAsked(this: void, row: Fields): Fields;
}

/** Reads these fields, whatever the app selects or omits. */
export function withFields<S extends Selection>(
  selection: S,
  fields: readonly string[],
): Widened<S> {
  const { only, except } = selection;
  const added = fields.filter((field) => !selects(selection, field));
  if (!added.length) return { selection, asAsked: (row) => row };
  return {
    selection: {
      ...selection,
      only: only && [...only, ...added],
      except: except.filter((field) => !added.includes(field)),
    },
    asAsked: (row) => omitFields(row, added),
  };
}
