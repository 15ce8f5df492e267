import { Decimal } from "@prisma/client/runtime/client";
import { identity, part, recordHelpers } from "to-param";
import { day, groupsOf, quarter, year } from "to-param/groups";
import { grouping } from "to-param/prisma";
import { expect, test } from "vitest";

const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
const sources = { source: "source", date: day("at") };
const event = (source, at, cost = null) => ({ source, at: new Date(at), cost });
const events = [
  event("slack", "2024-01-01T23:30Z", 5),
  event("mail", "2024-01-02T08:00Z"),
  event("slack", "2024-01-01T09:00Z", 2),
];

test("each group is tagged, and has its count, totals and rows", () => {
  const groups = groupsOf(events, EventGroup, sources, {
    sum: ["cost"],
    avg: ["cost"],
    max: ["at"],
  });
  expect(groups.map(recordHelpers([EventGroup]).toParam)).toEqual([
    "mail-2024-01-02",
    "slack-2024-01-01",
  ]);
  expect(groups[0].sum).toEqual({ cost: null });
  expect(groups[1]).toEqual({
    $identity: "EventGroup",
    source: "slack",
    date: "2024-01-01",
    count: 2,
    sum: { cost: 7 },
    avg: { cost: 3.5 },
    max: { at: events[0].at },
    rows: [events[0], events[2]],
  });
});

test("Decimals are summed and averaged with every digit", () => {
  const totals = (...costs) => {
    const rows = costs.map((cost) => event("a", 0, new Decimal(cost)));
    const [{ sum, avg }] = groupsOf(rows, EventGroup, sources, { sum: ["cost"], avg: ["cost"] });
    expect([sum.cost.constructor, avg.cost.constructor]).toEqual([Decimal, Decimal]);
    return [sum.cost.toFixed(), avg.cost.toFixed()];
  };
  expect(totals("12345678901234567890.12", "0.01")).toEqual([
    "12345678901234567890.13",
    "6172839450617283945.065",
  ]);
  expect(totals("1", "0", "0")).toEqual(["1", "0.33333333333333333333"]);
});

test("it takes any iterable, a zone, an order and having", () => {
  const params = (options) =>
    groupsOf(new Set(events), EventGroup, sources, options).map(EventGroup.toParam);
  expect(params({ timeZone: "Europe/Paris", order: "asc" })).toEqual([
    "slack-2024-01-01",
    "mail-2024-01-02",
    "slack-2024-01-02",
  ]);
  expect(params({ orderBy: { count: "desc" } })).toEqual(["slack-2024-01-01", "mail-2024-01-02"]);
  expect(params({ having: { count: 1 } })).toEqual(["mail-2024-01-02"]);
});

test("values that have one param are one group", () => {
  const Key = identity("Key", { token: part.uuid(), at: part.datetime() });
  const token = "0f8fad5b-d9cb-469f-a165-70867728950e";
  const rows = [token, token.toUpperCase()].map((one) => ({ token: one, at: new Date(0) }));
  expect(groupsOf(rows, Key, { token: "token", at: "at" })).toMatchObject([{ token, count: 2 }]);
});

test.each([
  [quarter("at"), part.month(), ["2024-01", "2024-07", "2024-07", "2024-10"]],
  [
    quarter("at", { start: "august" }),
    part.date(),
    ["2023-11-01", "2024-05-01", "2024-08-01", "2024-11-01"],
  ],
  [year("at", { start: "august" }), part.int(), [2023, 2023, 2024, 2024]],
  [
    year("at", { start: "august" }),
    part.date(),
    ["2023-08-01", "2023-08-01", "2024-08-01", "2024-08-01"],
  ],
])("%j starts where it is told", (bucket, period, expected) => {
  const Period = identity("Period", { period });
  const days = ["2024-01-31", "2024-07-31T23:59:59.999Z", "2024-08-01", "2024-12-31"];
  const periodOf = (at) => groupsOf([event("", at)], Period, { period: bucket })[0].period;
  expect(days.map(periodOf)).toEqual(expected);
});

test.each([
  [
    () => groupsOf([{ at: new Date(0) }], EventGroup, sources),
    'the key part "source" is undefined',
  ],
  [
    () => groupsOf([{ source: "a", at: "2024-01-01" }], EventGroup, sources),
    '"at" is "2024-01-01". Pass a Date.',
  ],
  [() => groupsOf([event("a", "junk")], EventGroup, sources), '"at" is Invalid Date'],
  [() => groupsOf(events, EventGroup, sources, { sum: ["price"] }), 'a row lacks "price"'],
  [() => groupsOf(events, EventGroup, sources, { where: {} }), '"where" is not an option'],
  [() => groupsOf([], identity("A", { rows: part.int() }), { rows: "n" }), 'its own "rows"'],
  [() => quarter("at", { start: "August" }), "Pass a month in lower case"],
  [
    () => grouping(identity("Event", { id: part.int() }), EventGroup, sources),
    "use groupsOf() from to-param/groups",
  ],
])("a mistake is named: %#", (call, message) => {
  expect(call).toThrow(message);
});
