import { around, identity, part, route } from "to-param";
import { day, groupsOf, quarter, type Bucket } from "to-param/groups";
import { expectTypeOf } from "vitest";

const Daily = identity("Daily", { source: part.string(), date: part.date() });
const events = [{ source: "slack", at: new Date(), cost: 5 }];
const sources = { source: "source", date: day("at") } as const;

const [group] = groupsOf(events, Daily, sources, {
  sum: ["cost"],
  orderBy: { sum: { cost: "desc" } },
  having: { count: { gt: 1 } },
});
expectTypeOf(group!).toEqualTypeOf<{
  $identity: "Daily";
  source: string;
  date: string;
  count: number;
  sum: { cost: number };
  rows: typeof events;
}>();
expectTypeOf(
  groupsOf(events, Daily, { source: "source", date: quarter("at") })[0]!,
).not.toHaveProperty("sum");
// @ts-expect-error the cost is no date
groupsOf(events, Daily, { source: "source", date: day("cost") });
// @ts-expect-error text has no sum
groupsOf(events, Daily, sources, { sum: ["source"] });
// @ts-expect-error the groups have no such total
groupsOf(events, Daily, sources, { orderBy: { sum: { cost: "desc" } } });

// Programs switch over it, so it does not grow.
expectTypeOf<Bucket["unit"]>().toEqualTypeOf<"hour" | "day" | "week" | "month" | "year">();

route("/[id]", Daily).path(group!, around(Daily, group!));
// @ts-expect-error the row lacks the key
around(Daily, { source: "slack" });
