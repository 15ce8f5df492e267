import { Collection as PrismaCollection } from "@prisma/orm-postgres/orm-client";
import { describe } from "../../core/errors.ts";
import { asFields, own, type Fields } from "../../core/fields.ts";
import { tableOfRelation } from "../../store/conditions.ts";
import { allOf } from "../../store/filter.ts";
import type { Included, Selection } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import { collectionOf, type Session } from "../client.ts";
import { filterOfApp } from "./read-filter.ts";
import { fieldsOfOrder } from "./read-order.ts";

// From a Prisma 8 fragment, such as `(task) => task.include("project")`, to the engine's selection.
// The fragment runs on a stand-in for a collection, which notes each call. The Store then makes the
// same calls on the real one, with the rules added.

/** What an included relation's `given` holds. */
export interface NotedCalls {
  /** The calls that are made again as they were, such as `limit`. A total such as `count` is the last. */
  readonly calls: readonly (readonly [method: string, args: readonly unknown[]])[];
  /** Its name in the relation's `combine`, if it is in one. */
  readonly branch?: string;
}

interface Noted extends Included {
  readonly given: NotedCalls;
  /** What a total reads, if the calls end in one. */
  readonly totalOf?: readonly string[];
  readonly branches?: readonly Noted[];
}

const NOTHING_NOTED: Noted = {
  only: undefined,
  except: [],
  relations: {},
  counts: {},
  given: { calls: [] },
};

const notes = /* @__PURE__ */ new WeakMap<object, Noted>();

/** An `include` adds its relations to what a `select` has chosen. */
export function selectionOfApp(session: Session, table: Table, given: Fields): Selection {
  let noted = NOTHING_NOTED;
  for (const option of ["select", "include"]) {
    if (given[option] !== undefined)
      noted = runFragment(session, table, noted, given[option], option);
    if (noted.where !== undefined || noted.given.calls.length || noted.branches)
      throw new TypeError(
        `${table.name}: \`${option}\` may call only select() and include(). Narrow the rows with \`where\`, and sort them with \`sorts\`.`,
      );
  }
  return noted;
}

function runFragment(
  session: Session,
  table: Table,
  start: Noted,
  fragment: unknown,
  label: string,
): Noted {
  const returned: unknown =
    typeof fragment === "function" && fragment(standIn(session, table, start));
  const noted = notes.get(Object(returned));
  if (noted) return noted;
  throw new TypeError(
    `${table.name}: ${label} is ${describe(fragment)}. Pass a function that returns the collection it is given, as in (rows) => rows.select("id").`,
  );
}

function standIn(session: Session, table: Table, noted: Noted): object {
  const real = asFields(collectionOf(session, table));
  const next = (changes: Partial<Noted>) => standIn(session, table, { ...noted, ...changes });
  const called = (
    method: string,
    args: unknown[],
    reads: readonly string[],
    changes?: Partial<Noted>,
  ) =>
    next({
      given: { calls: [...noted.given.calls, [method, args]] },
      placedBy: [...(noted.placedBy ?? []), ...reads],
      ...changes,
    });

  const methods: Readonly<Record<string, (...args: never[]) => unknown>> = {
    select: (...only: string[]) => next({ only }),
    include: (name: string, refine?: unknown) =>
      next(withRelation(session, table, noted, name, refine)),
    where: (filter: unknown) =>
      next({ where: allOf(noted.where ?? true, filterOfApp(session, table, filter, "where")) }),
    orderBy(order: unknown) {
      const sortedBy = [...(noted.sortedBy ?? []), ...fieldsOfOrder(session, table, order)];
      return called(
        "orderBy",
        [order],
        sortedBy.map(({ name }) => name),
        { sortedBy },
      );
    },
    limit: (count: unknown) => called("limit", [count], []),
    offset: (count: unknown) => called("offset", [count], []),
    cursor: (values: Fields) => called("cursor", [values], Object.keys(values)),
    distinct: (...fields: string[]) => called("distinct", fields, fields),
    distinctOn: (...fields: string[]) => called("distinctOn", fields, fields),
    combine: (branches: Fields) => next({ branches: branchesIn(table, branches) }),
    with: (step: (rows: object) => unknown) => step(proxy) || proxy,
  };

  const proxy: object = new Proxy(real, {
    get(_, name: string) {
      const member = own(methods, name) ?? real[name];
      // Prisma puts each total on the collection itself. The methods of an app's own class call the ones above.
      const isTotal = typeof member === "function" && Object.hasOwn(real, name);
      if (isTotal) return (...fields: string[]) => called(name, fields, [], { totalOf: fields });
      if (
        Object.hasOwn(methods, name) ||
        !(name in PrismaCollection.prototype) ||
        name === "constructor"
      )
        return member;
      throw new TypeError(`${table.name}: a finder's selection can't use "${name}".`);
    },
  });
  notes.set(proxy, noted);
  return proxy;
}

function branchesIn({ name }: Table, given: Fields): Noted[] {
  const branches = Object.entries(given).flatMap(([branch, value]) => {
    const noted = notes.get(Object(value));
    return noted && !noted.branches ? { ...noted, given: { ...noted.given, branch } } : [];
  });
  const kinds = new Set(branches.map(({ totalOf }) => Boolean(totalOf)));
  if (kinds.size === Object.keys(given).length && kinds.size) return branches;
  throw new TypeError(
    `${name}: in a finder, combine() takes one list of rows and one total at most.`,
  );
}

function withRelation(session: Session, table: Table, noted: Noted, name: string, refine: unknown) {
  if (!own(table.relations, name))
    throw new TypeError(
      `${table.name}: it has no relation "${name}" to include. It has: ${Object.keys(table.relations).join(", ") || "none"}.`,
    );
  const related = tableOfRelation(table, { name });
  const refined =
    refine === undefined
      ? NOTHING_NOTED
      : runFragment(session, related, NOTHING_NOTED, refine, `the include of "${name}"`);
  const others = (included: Selection["relations"]) =>
    Object.fromEntries(Object.entries(included).filter(([other]) => other !== name));
  const [relations, counts] = [others(noted.relations), others(noted.counts)];
  for (const one of refined.branches ?? [refined]) {
    const inside = Object.keys({ ...one.relations, ...one.counts });
    const shows = one.totalOf ?? [...(one.only ?? Object.keys(related.columns)), ...inside];
    (one.totalOf ? counts : relations)[name] = { ...one, shows };
  }
  return { relations, counts };
}
