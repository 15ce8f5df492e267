import { describe } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import type {
  FinderContext,
  FinderTarget,
  Purpose,
  WriteRequest,
} from "../../finder/finder-types.ts";
import { nameOf, NO_MEMORY } from "../../finder/memory.ts";
import { purposeOf } from "../../finder/purpose.ts";
import { isWriting } from "../../finder/running.ts";
import type { Client } from "../client/delegate.ts";
import { joinTo, onPrimary, type Join } from "../client/handles.ts";
import { takingLongFilters } from "../table/long-filters.ts";
import { modelOf, type Table } from "../table/table.ts";
import { askRules, type Answers } from "./rule-answers.ts";
import { checkedFilter } from "./rules.ts";
import type { Setup } from "./setup.ts";

/** One lookup's way into the database: its client, and the rules as they apply to its viewer. */
export type Access = Awaited<ReturnType<typeof accessFor>>;

/** A viewer that the context names, even an undefined one, is never replaced by the session's. */
export async function accessFor(
  setup: Setup,
  given: FinderContext = { params: {}, intent: "read" },
  { tx, memory = NO_MEMORY }: Pick<WriteRequest, "tx"> & Partial<Pick<FinderTarget, "memory">> = {},
) {
  const who = setup.viewer
    ? { viewer: "viewer" in given ? given.viewer : await setup.viewer() }
    : {};
  const context = { ...given, ...who };
  const db = await setup.client(who);
  const callersJoin = tx === undefined ? undefined : await joinTo(checkedClient(tx));

  // A rule that queries would wait for an open transaction's connection, so there its last answer stands.
  const last = memory.oncePerRequest([setup, who.viewer], (): Answers => new Map());
  const rules = askRules(setup.rules, who, new Map(callersJoin ? last : []), last);
  const isForWrite = context.intent === "write" || isWriting();

  /** The client's models, in an open transaction if there is one. */
  function modelsIn(join: Join | undefined) {
    function writable(name: string) {
      const { model, table } = modelOf(db, name);
      return { model: takingLongFilters(join?.(model) ?? model, table), table };
    }
    /** A write must not depend on what a replica has yet to learn. */
    function readable(name: string) {
      const { model, table } = writable(name);
      return { model: isForWrite ? onPrimary(model) : model, table };
    }
    return { modelOf: readable, writable };
  }

  return {
    setup,
    context,
    ...modelsIn(callersJoin),
    modelsIn,
    /** Shares a read within a render, among all the resources of these rules. */
    once: <T>(named: unknown[], read: () => T) =>
      memory.oncePerRender([setup, who.viewer, nameOf(...named)], read),
    /** The rows that a model's rule allows. Each rule runs once. */
    visible: (table: Table, purpose: Purpose = purposeOf(context)) =>
      rules.allowedFor(table, purpose),
    creatable: rules.creatable,
  };
}

function checkedClient(tx: unknown): Client {
  const client: Client = Object(tx);
  if (typeof client._createPrismaPromise === "function") return client;
  throw new TypeError(
    `finders: \`tx\` is ${describe(tx)}. Pass the client that $transaction(async (tx) => …) gave.`,
  );
}

/** What the options of a row finder and of a group finder have in common. */
export interface CommonOptions {
  readonly where?: Fields | null | ((context: FinderContext) => unknown);
  readonly sorts?: Readonly<Record<string, unknown>>;
  readonly unfiltered?: readonly string[];
  /** The `where` of one call of `find`. */
  readonly narrowedBy?: unknown;
}

/** The rows that the finder's own `where` allows. Null for none. */
export async function finderFilter(
  { context }: Access,
  table: Table,
  { where = {} }: CommonOptions,
) {
  return checkedFilter(table, typeof where === "function" ? await where(context) : where, "where");
}
