import type { AnyExpression } from "@prisma/orm-postgres/relational-core/ast";
import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { keyFields } from "../core/identity.ts";
import { zoneOfGiven } from "../engine/groups/given-groups.ts";
import { groupQueryOf, positionOfGroup, type GroupOptions } from "../engine/groups/group-query.ts";
import type {
  GroupingLayer,
  GroupingMethods,
  GroupingOptions,
  Zoned,
} from "../engine/groups/grouping-types.ts";
import { definitionOf, groupingOver, type RowsOfCall } from "../engine/groups/grouping.ts";
import type { Bucket } from "../groups/buckets.ts";
import type { DefinitionOptions } from "../groups/definition.ts";
import type { PartColumns } from "../groups/group-types.ts";
import type { ColumnsOf, Model } from "../model/facts.ts";
import { aliasOfRow, type RowCallback } from "./client.ts";
import { inSpan, spanOf } from "./groups/grouped.ts";
import { hasAlikeKey } from "./sql/keys.ts";
import { sql, sqlAnd, type Sql } from "./sql/sql.ts";
import { prisma8 } from "./store/store.ts";
import type { AnyModel, ClientOfContract, ModelsIn, RowFilter } from "./types/model-types.ts";

interface ContractGrouping<M extends Model> extends GroupingLayer {
  readonly client: ClientOfContract;
  readonly where: ModelsIn<this["db"]> extends Record<
    Uncapitalize<M["name"]>,
    infer At extends AnyModel
  >
    ? RowFilter<At>
    : never;
}

/** The groups of one model's rows, each with a key of its own. */
export interface Grouping<
  M extends Model,
  I extends AnyIdentity,
  From,
  Options,
> extends GroupingMethods<ContractGrouping<M>, M, I, From, Options> {
  /** The filter for exactly the group's rows. Prisma's own `where` takes it, and so does a list's. */
  where(db: ClientOfContract, key: KeySource<I>, options?: Zoned): (row: object) => AnyExpression;
}

/**
 * Gives the results of a GROUP BY an identity, so that they can be paged, linked and found again.
 *
 * @example
 * ```ts
 * import { day, grouping } from "to-param/prisma-8";
 * import { Project } from "@/generated/identities";
 *
 * const ProjectDay = identity("ProjectDay", { orgId: part.int(), date: part.date() });
 * const projectDays = grouping(Project, ProjectDay, { orgId: "orgId", date: day("createdAt") });
 * ```
 */
export function grouping<
  M extends Model,
  I extends AnyIdentity,
  const From extends PartColumns<ColumnsOf<M>, I["parts"]>,
  const Options extends GroupingOptions<ColumnsOf<M>> = {},
>(model: M, identity: I, sources: From, options?: Options): Grouping<M, I, From, Options>;
export function grouping(
  model: Model,
  identity: AnyIdentity,
  sources: Readonly<Record<string, string | Bucket>>,
  groupingOptions: DefinitionOptions = {},
): object {
  const made = groupingOver(rowsOfClient, model, identity, sources, groupingOptions);
  const definition = definitionOf(made);
  return {
    ...made,
    where(
      db: object,
      key: unknown,
      { timeZone = zoneOfGiven(key) }: GroupOptions = {},
    ): RowCallback<Sql> {
      const query = groupQueryOf(definition, rowsOfClient(db, definition, undefined), { timeZone });
      const { table, columns } = query;
      const position = positionOfGroup(query, keyFields(definition.group, key));
      return (row) => {
        if (!position) return sql`FALSE`;
        const source = { table, alias: aliasOfRow(table, row) };
        const ofColumns = hasAlikeKey(source, columns, [position.key]);
        return sqlAnd([ofColumns, inSpan(source, query, spanOf(position.period))]);
      };
    },
  };
}

const WITHOUT_ATTRIBUTES = /* @__PURE__ */ prisma8();

const rowsOfClient: RowsOfCall = (db, { model, facts }, where = {}) => {
  const store = WITHOUT_ATTRIBUTES.storeOf(db, model, { facts });
  const table = store.table(model);
  return { store, table, where: store.filterOf(table, where, "where") };
};
