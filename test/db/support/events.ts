import fc from "fast-check";
import { identity, part } from "to-param";
import { grouping, month, week } from "to-param/prisma";
import { STATUS_ORDER } from "./schema.ts";

// Random events with ties and nulls, random orders of them, and those orders in memory.

const direction = fc.constantFrom("asc", "desc");

/** Every page forwards, and then every page back from the last. */
export async function walk(page) {
  const pages = [await page({})];
  while (pages.at(-1).next && pages.length < 200)
    pages.push(await page({ after: pages.at(-1).next }));
  const back = [pages.at(-1)];
  while (back[0].previous && back.length < 200)
    back.unshift(await page({ before: back[0].previous }));
  return [pages, back].map((all) => all.flatMap(({ rows }) => rows));
}

const instant = fc
  .constantFrom(
    "2024-03-09T23:30Z",
    "2024-03-10T06:59Z",
    "2024-03-10T07:00Z",
    "2024-03-17T00:00Z",
    "2024-04-01T03:00Z",
  )
  .map((text) => new Date(text));
const event = fc.record({
  source: fc.constantFrom(null, "", "a", "b_c", "茶"),
  status: fc.constantFrom("OPEN", "DONE", "BLOCKED"),
  urgent: fc.boolean(),
  at: instant,
  dueAt: fc.option(instant, { freq: 3 }),
  cost: fc.option(fc.nat(3), { freq: 3 }),
  tenant: fc.nat(3),
  amount: fc.constantFrom(0, 1.5, 10),
});
export const events = fc.noBias(fc.array(event, { minLength: 5, maxLength: 25 }));

/** On MongoDB, such fields are then absent. Prisma can't group by `source` there if it is. */
const withoutNulls = (row) =>
  Object.fromEntries(
    Object.entries(row).filter(([field, value]) => value !== null || field === "source"),
  );

export async function storeEvents(plain, all) {
  await plain.event.deleteMany();
  await plain.event.createMany({
    data: all.map((one, id) => ({ ...(id % 2 ? withoutNulls(one) : one), id })),
  });
  return plain.event.findMany();
}

/** The groups as MongoDB has them: Prisma gives its averages to 16 digits. */
export const withMongoAverages = (groups) =>
  groups.map((group) => ({ ...group, avg: { tenant: Number(group.avg.tenant.toPrecision(16)) } }));

export const comparing = (provider) => (terms) => {
  const rank = (field, value) =>
    field === "status"
      ? STATUS_ORDER[provider].indexOf(value)
      : field === "source" || field === "label"
        ? value
        : Number(value);
  return (a, b) => {
    for (const {
      field,
      sort,
      nulls = (provider === "postgresql") === (sort === "asc") ? "last" : "first",
    } of [...terms, { field: "id", sort: terms.at(-1).sort }]) {
      if (a[field] === null && b[field] === null) continue;
      if (a[field] === null || b[field] === null)
        return (a[field] === null) === (nulls === "first") ? -1 : 1;
      const [x, y] = [rank(field, a[field]), rank(field, b[field])];
      if (x !== y) return x < y === (sort === "asc") ? -1 : 1;
    }
    return 0;
  };
};

/** MongoDB can place the nulls of only the first column. */
export const orders = (fields, isMongo = false) =>
  fc
    .uniqueArray(
      fc.record({
        field: fc.constantFrom(...fields),
        sort: direction,
        nulls: fc.constantFrom(undefined, "first", "last"),
      }),
      { minLength: 1, maxLength: 3, selector: (one) => one.field },
    )
    .map((terms) =>
      terms.map((term, at) => (isMongo && at ? { ...term, nulls: undefined } : term)),
    );
export const orderByOf = (terms) =>
  terms.map(({ field, sort, nulls }) => ({ [field]: nulls ? { sort, nulls } : sort }));

export function eventGroupings(ids) {
  const totals = {
    sum: ["cost", "tenant", "amount"],
    avg: ["tenant"],
    min: ["at"],
    max: ["cost"],
  };
  const source = part.string().nullable();
  const groupingOf = (parts, sources) =>
    Object.assign(grouping(ids.Event, identity("Group", parts), sources, totals), {
      Group: identity("Group", parts),
      sources,
    });
  const groupings = [
    groupingOf({ source, urgent: part.boolean() }, { source: "source", urgent: "urgent" }),
    groupingOf(
      { source, date: part.date() },
      { source: "source", date: week("at", { start: "sunday" }) },
    ),
    groupingOf(
      { source, date: part.month().nullable() },
      { source: "source", date: month("dueAt") },
    ),
    groupingOf({ date: part.month() }, { date: month("at") }),
  ];
  const orderBy = fc
    .tuple(fc.nat(7), direction)
    .map(
      ([at, sort]) =>
        [
          undefined,
          { count: sort },
          { sum: { cost: sort } },
          { sum: { tenant: sort } },
          { sum: { amount: sort } },
          { avg: { tenant: sort } },
          { min: { at: sort } },
          { max: { cost: sort } },
        ][at],
    );
  const having = fc.constantFrom(
    undefined,
    { count: { gte: 2 } },
    { sum: { cost: { gt: 1 } }, count: { lt: 9 } },
    { avg: { tenant: { lte: 1 } } },
    { max: { cost: null } },
  );
  const timeZone = fc.constantFrom("UTC", "America/New_York", "Asia/Kolkata");

  return { groupingOf, groupings, orderBy, having, timeZone, source, totals };
}
