import {
  DerivedTableSource,
  ProjectionItem,
  SelectAst,
} from "@prisma/orm-postgres/relational-core/ast";
import {
  periodByPeriod,
  type GroupPosition,
  type GroupQuery,
  type Groups,
} from "../../store/groups.ts";
import { matchKeys } from "../../store/match-keys.ts";
import { sql, AS_WHOLE_NUMBER } from "../sql/sql.ts";
import { runSelect, type Connection } from "../store/connection.ts";
import { searchByArrays } from "../store/reads.ts";
import { groupOfResult, PERIOD_ALIAS, selectGroups, spanOf, valuesOfResult } from "./grouped.ts";
import { groupsByPeriod, groupsByTotal } from "./in-order.ts";
import { wholeSpan } from "./spans.ts";
import { totalsOfResult } from "./totals.ts";

/** The database groups the rows of many periods in one statement. */
export function groupsInSql(connection: Connection, query: GroupQuery): Groups {
  return {
    find: (positions) => groupsAtPositions(connection, query, positions),
    findAfter: (reading, from, count) =>
      (reading.order.total ? groupsByTotal : groupsByPeriod)(connection, query, {
        reading,
        from,
        count,
      }),

    async count() {
      const groups = selectGroups(query, await wholeSpan(connection, query));
      const counting = SelectAst.from(DerivedTableSource.as("groups", groups)).withProjection([
        ProjectionItem.of("count", sql`count(*)`, AS_WHOLE_NUMBER),
      ]);
      return Number((await runSelect(connection, counting))[0]?.count);
    },

    async totals(periods) {
      const span = {
        periods: periods.filter((period) => period !== null),
        hasNull: periods.includes(null),
      };
      const results = await runSelect(
        connection,
        selectGroups({ ...query, columns: [], having: [] }, span),
      );
      const byPeriod = new Map(
        results.map((one) => [
          one[PERIOD_ALIAS] === null ? null : span.periods[Number(one[PERIOD_ALIAS])],
          one,
        ]),
      );
      return periods.map((period) => totalsOfResult(query, byPeriod.get(period)));
    },
  };
}

function groupsAtPositions(
  connection: Connection,
  query: GroupQuery,
  positions: readonly (GroupPosition | undefined)[],
) {
  return periodByPeriod(positions, async (period, keys) => {
    const span = spanOf(period);
    const search = searchByArrays(query.definition.group.name, query.columns, (where) =>
      runSelect(connection, selectGroups(query, span, where)),
    );
    const results = await matchKeys(
      { ...search, asStored: (_, result) => valuesOfResult(query, result) },
      keys,
    );
    return results.map((result) => result && groupOfResult(query, span, result));
  });
}
