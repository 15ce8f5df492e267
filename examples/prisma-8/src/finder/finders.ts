import type { ModelAccessor } from "@prisma/orm-postgres/orm-client";
import type {
  Address,
  Awaitable,
  Finder,
  FinderContext,
  FinderTarget,
  FinderTypes,
  Lookups,
} from "to-param/next";
import type { Contract } from "../../generated/contract.d.ts";
import type { Model, Row } from "../contract.ts";
import { db } from "../db.ts";
import { pageOf, type Order } from "./list.ts";
import {
  allOf,
  equalTo,
  isStorable,
  pick,
  queryOf,
  rowsAt,
  withParents,
  type Condition,
  type Filter,
} from "./query.ts";
import { visible, type Rules } from "./rules.ts";
import { takenKey, writes } from "./writes.ts";

type Accessor<M extends Model> = ModelAccessor<Contract, M, "public">;
type Where<M extends Model> = (row: Accessor<M>) => Condition;

interface Types<M extends Model, Sort extends string, Viewer> extends FinderTypes {
  readonly name: M;
  readonly row: Row<M>;
  readonly bulkRow: Row<M>;
  readonly listed: Row<M>;
  readonly sort: Sort;
  readonly listOptions: { readonly take?: number; readonly where?: Where<M> };
  readonly viewer: Viewer;
  readonly data: Partial<Row<M>>;
  readonly where: Where<M>;
}

/** One rule for each model, and from those a finder for each. */
export function finders<Viewer>(
  viewer: () => Awaitable<Viewer>,
  rules: {
    readonly [M in Model]?:
      | (keyof Accessor<M> & string)
      | ((row: Accessor<M>, context: FinderContext & { readonly viewer: Viewer }) => Condition);
  },
) {
  return <M extends Model, Sort extends string = never>(
    model: M,
    sorts?: { readonly [Name in Sort]: { readonly [F in keyof Row<M>]?: "asc" | "desc" } },
  ): Finder<Types<M, Sort, Viewer>> => {
    if (!rules[model]) throw new TypeError(`${model} has no rule.`);
    return { viewer, open: (target) => lookups(rules as Rules, model, sorts ?? {}, target) };
  };
}

function lookups(
  rules: Rules,
  model: string,
  sorts: Readonly<Record<string, Order>>,
  target: FinderTarget,
  narrowing?: unknown,
): Lookups {
  const { parents, needs } = target;
  const allowedAt = (address: Address, context: FinderContext, where = narrowing) =>
    withParents(queryOf(db, model), needs).where(
      allOf(
        rowsAt(parents, address),
        visible(rules, model, context),
        equalTo(context.scope),
        where as Filter | undefined,
      ),
    );

  /** Whether the viewer may see the nearest parent that a list's page names, if it names one. */
  async function hasParent(address: Address, context: FinderContext) {
    const at = address.parents.findIndex((key) => Object.keys(key).length > 0);
    const [key, ...above] = address.parents.slice(at);
    const name = parents[at]?.identity.name;
    if (!name || !key) return true;
    return queryOf(db, name)
      .where(
        allOf(
          rowsAt(parents.slice(at + 1), { key, parents: above }),
          visible(rules, name, context),
        ),
      )
      .first();
  }

  return {
    ...writes(rules, model, needs),
    sorts: Object.keys(sorts),
    explain: (error) => takenKey(Object.keys(rules), error),
    narrowed: (where) => lookups(rules, model, sorts, target, where),
    // A handler's row goes without the parents that were read for its path.
    asSelected: (row) =>
      pick(
        row,
        Object.keys(row).filter((field) => !(field in needs.relations)),
      ),
    find: (address, context) =>
      isStorable(address.key, ...address.parents) ? allowedAt(address, context).first() : null,

    async list(request, context) {
      const { address, sort = "", options } = request;
      if (!isStorable(address.key, ...address.parents) || !(await hasParent(address, context)))
        return null;
      return pageOf(model, allowedAt(address, context, options.where), sorts[sort] ?? {}, request);
    },
  };
}
