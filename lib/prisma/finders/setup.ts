import type { Table } from "../table/table.ts";
import type { Asker, UntypedRules } from "./rules.ts";

/** What one call of `finders` was given. */
export interface Setup {
  /** The client for this request. */
  client(this: void, asker: Pick<Asker, "viewer">): Promise<unknown>;
  /** Undefined if the client is made for each request, and so can't be asked yet. */
  tableOf(this: void, name: string): Table | undefined;
  readonly viewer: (() => unknown) | undefined;
  readonly rules: UntypedRules;
  readonly history: HistoryOptions | undefined;
}

export interface HistoryOptions {
  readonly model: string;
  readonly lasting?: Readonly<Record<string, string | undefined>>;
}
