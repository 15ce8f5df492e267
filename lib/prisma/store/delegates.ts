import { memoized } from "../../core/memoized.ts";
import type { Table } from "../../store/table/table.ts";
import type { Delegate } from "../client/delegate.ts";
import { onPrimary, type Join } from "../private/handles.ts";
import { takingLongFilters } from "../table/long-filters.ts";

/** The app's client, as one Store uses it. */
export interface Delegates {
  /** A model of it, which tells what the client can do. */
  readonly any: Delegate;
  readonly isInOwnTransaction: boolean;
  table(this: void, name: string): Table;
  forWrite(table: Table): Delegate;
  forRead(table: Table): Delegate;
  /** The same models, with their queries in an open transaction. */
  joined(join: Join): Delegates;
}

/** `home` is the name of any one of the models. */
export function delegatesOf(
  modelNamed: (name: string) => { model: Delegate; table: Table },
  home: string,
  isForWrite: boolean,
  join?: Join,
): Delegates {
  const opened = memoized((name: string) => {
    const { model, table } = modelNamed(name);
    return { model: takingLongFilters(join?.(model) ?? model, table), table };
  });
  const forWrite = ({ name }: Table) => opened(name).model;
  return {
    any: opened(home).model,
    isInOwnTransaction: false,
    table: (name) => opened(name).table,
    forWrite,
    forRead: (table) => (isForWrite ? onPrimary(forWrite(table)) : forWrite(table)),
    joined: (inner) => delegatesOf(modelNamed, home, isForWrite, inner),
  };
}
