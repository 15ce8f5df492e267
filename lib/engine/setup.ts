import type { Awaitable } from "../core/awaitable.ts";
import type { Fields } from "../core/fields.ts";
import type { FinderContext, FinderTarget } from "../finder/finder-types.ts";
import type { ModelFacts } from "../model/facts.ts";
import type { DataLayer, Store } from "../store/store.ts";
import type { Table } from "../store/table/table.ts";
import type { UntypedRules } from "./rules/rules.ts";

/** What one call of `finders` was given. */
export interface Setup {
  readonly layer: DataLayer;
  /** A client, or a function that gives one for each request. */
  readonly db: unknown;
  readonly rules: UntypedRules;
  readonly viewer: (() => unknown) | undefined;
  readonly history: HistoryOptions | undefined;
}

export interface HistoryOptions {
  readonly model: string;
  readonly lasting?: Readonly<Record<string, string | undefined>>;
}

/** The options of one finder, of rows or of groups. Any others are the data layer's `selectionOptions`. */
export interface FinderOptions extends Fields {
  /** A filter, or a function that gives one. */
  readonly where?: unknown;
  readonly sorts?: Readonly<Record<string, unknown>>;
  readonly unfiltered?: readonly string[];
  readonly nulls?: boolean;
  readonly timeZone?: string | ((context: FinderContext) => Awaitable<string | undefined>);
  /** The `where` of one call of `find`. */
  readonly narrowedBy?: unknown;
}

/** One finder, as one resource has opened it. */
export interface OpenedFinder extends Setup {
  readonly model: string;
  readonly options: FinderOptions;
  readonly target: FinderTarget;
  /** Those of the model's generated identity, if it has one. */
  readonly facts: ModelFacts | undefined;
}

/** Undefined if the client is made for each request, and so can't be asked yet. */
export function storeAtStartUp({ layer, db }: Setup, model: string): Store | undefined {
  return typeof db === "function" ? undefined : layer.storeOf(db, model);
}

export function tableAtStartUp(setup: Setup, model: string): Table | undefined {
  return storeAtStartUp(setup, model)?.table(model);
}
