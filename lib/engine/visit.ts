import type { FinderContext } from "../finder/finder-types.ts";
import { nameOf } from "../finder/memory.ts";
import { isWriting } from "../finder/running.ts";
import type { Store, StoreOptions } from "../store/store.ts";
import type { Table } from "../store/table/table.ts";
import { askRules, type AskedRules, type RuleAnswers } from "./rules/answers.ts";
import type { Asker } from "./rules/rules.ts";
import type { OpenedFinder, Setup } from "./setup.ts";

/** One call of one finder, for one viewer. It is the one object that carries a request through the engine. */
export interface Visit extends OpenedFinder, AskedRules {
  readonly context: FinderContext;
  readonly store: Store;
  /** The table of the finder's own model. */
  readonly table: Table;
  /** Shares a read within a render, among all the resources of these rules. */
  once<T>(named: unknown[], read: () => T): T;
}

/** `tx` is the app's open transaction, if it has passed one. */
export async function openVisit(
  finder: OpenedFinder,
  given: FinderContext,
  tx?: unknown,
): Promise<Visit> {
  const { model, rules, target } = finder;
  const { memory } = target;
  const who = await whoAsks(finder, given);
  const context = { ...given, ...who };
  const isForWrite = context.intent === "write" || isWriting();
  const own = await storeFor(finder, model, who, { isForWrite, facts: finder.facts });
  const store = tx === undefined ? own : await own.joining(tx);

  // A rule that queries would wait for an open transaction's connection, so there its last answer stands.
  const last = memory.oncePerRequest([rules, who.viewer], (): RuleAnswers => new Map());
  const isJoined = tx !== undefined && store.transaction !== "none";
  return {
    ...finder,
    ...askRules(store, rules, who, new Map(isJoined ? last : []), last),
    context,
    store,
    table: store.table(model),
    once: (named, read) => memory.oncePerRender([rules, who.viewer, nameOf(...named)], read),
  };
}

/** A viewer that the caller names, even an undefined one, is never replaced by the session's. */
export async function whoAsks(
  { viewer }: Setup,
  given: Pick<Asker, "viewer">,
): Promise<Pick<Asker, "viewer">> {
  if (!viewer) return {};
  return { viewer: "viewer" in given ? given.viewer : await viewer() };
}

export async function storeFor(
  { layer, db, viewer }: Setup,
  model: string,
  who: Pick<Asker, "viewer">,
  options?: StoreOptions,
) {
  const client: unknown = typeof db === "function" ? await db(...(viewer ? [who] : [])) : db;
  return layer.storeOf(client, model, options);
}
