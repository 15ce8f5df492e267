import { inParallel } from "../../core/in-parallel.ts";
import type { Groups } from "../../store/groups.ts";
import { concurrencyOf } from "../client/delegate.ts";
import { checkCursor } from "../paging/unpageable.ts";
import { totalsIn } from "./aggregates.ts";
import { readByPeriod } from "./by-period.ts";
import { readByTotal } from "./by-total.ts";
import { countGroups } from "./every-group.ts";
import { groupsAt } from "./find-groups.ts";
import type { View } from "./view.ts";

/** Prisma can't group by a period, so each period takes a query of its own. */
export function groupsOfView(view: View): Groups {
  const { model, definition, columns } = view;
  return {
    find: (positions) => groupsAt(view, positions),
    count: () => countGroups(view),
    totals: (periods) =>
      inParallel(concurrencyOf(model), periods, async (period) =>
        totalsIn(definition, await view.totalsOfPeriod(period)),
      ),
    async findAfter(reading, from, count) {
      const key = columns.map(({ field }) => field);
      if (from) await checkCursor({ ...view, key }, reading.terms, from.key);
      const read = reading.order.total ? readByTotal : readByPeriod;
      return (await read(view, reading, from, count)).map(({ group }) => group);
    },
  };
}
