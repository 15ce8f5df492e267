import { identity, part } from "to-param";
import { day, grouping } from "to-param/prisma";
import { race } from "./support/measure.ts";
import { DAY_OF } from "./support/raw-sql.ts";

const Country = identity("Country", { country: part.string() });
const CountryDay = identity("CountryDay", { country: part.string(), date: part.date() });
const Code = identity("Code", { b: part.string() });

export async function* lists(context) {
  yield* sortedPage(context);
  yield* topGroups(context);
  yield* walk(context);
}

async function* sortedPage({ plain, db }) {
  const orderBy = { at: "desc" };
  let cursor = null;
  let last;
  for (let pages = 0; pages < 18; pages++) {
    const page = await db.run.pageByKey({ orderBy, after: cursor, take: 10_000 });
    [cursor, last] = [page.next, page.rows.at(-1)];
  }
  const pageAfter = (after) => async () =>
    (await db.run.pageByKey({ orderBy, after, take: 50 })).rows;
  const ours = pageAfter(cursor);
  const theirs = () =>
    plain.run.findMany({
      cursor: { id: last.id },
      orderBy: [orderBy, { id: "desc" }],
      skip: 1,
      take: 50,
    });

  const work = "A sorted page at row 180,000";
  const options = { rounds: 301, warmUp: 200, answer: (rows) => rows.length };
  yield {
    work,
    beside: "our first page",
    ...(await race({ ours, theirs: pageAfter(null) }, options)),
    atMost: 1.5,
  };
  yield {
    work,
    beside: "Prisma's `cursor`",
    ...(await race({ ours, theirs })),
    faster: 20,
    isHeadline: true,
  };
}

async function* topGroups({ plain, db, ids, provider }) {
  const top = (groups) => async () =>
    (await groups.page(db, { orderBy: { count: "desc" }, take: 20 })).rows;
  const raw = (columns) => () =>
    plain.$queryRawUnsafe(
      `SELECT count(*) AS count, ${columns.join()} FROM click GROUP BY ${columns.join()} ORDER BY 1 DESC LIMIT 20`,
    );
  // Groups with the same count may come in any order.
  const options = { answer: (rows) => rows.map(({ count }) => Number(count)), rounds: 15 };
  const beside = "one raw `GROUP BY`";

  const countries = grouping(ids.click, Country, { country: "country" });
  const plainTimes = await race({ ours: top(countries), theirs: raw(["country"]) }, options);
  yield { work: "The top 20 groups", beside, ...plainTimes, atMost: 1.5, isHeadline: true };

  const days = grouping(ids.click, CountryDay, { country: "country", date: day("at") });
  const dayTimes = await race(
    { ours: top(days), theirs: raw(["country", DAY_OF[provider]]) },
    options,
  );
  yield {
    work: "The top 20 groups over 90 daily buckets",
    beside,
    ...dayTimes,
    atMost: 4,
    isHeadline: true,
  };
}

/** In this table each row is a group of its own. */
async function* walk({ db, ids }) {
  const groups = grouping(ids.shared, Code, { b: "b" });
  const walkOf = (count) => async () => {
    const where = { a: 3, b: { lt: `SKU-${100_000 + count}` } };
    let seen = 0;
    let after = null;
    do {
      const page = await groups.page(db, { where, after, take: 50 });
      seen += page.rows.length;
      after = page.next;
    } while (after);
    return seen / count;
  };
  const times = await race({ ours: walkOf(10_000), theirs: walkOf(1000) }, { rounds: 7 });
  yield { work: "Walking 10,000 groups", beside: "1,000 groups", ...times, atMost: 12 };
}
