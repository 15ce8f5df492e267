import { identity, part } from "to-param";
import { day, grouping } from "to-param/prisma";
import { race } from "./support/measure.ts";
import { DAY_OF } from "./support/raw-sql.ts";

const Daily = identity("Daily", { source: part.string(), date: part.date() });

export async function* groups({ db, plain, ids, provider }) {
  const [ours, smaller] = [ids.history, ids.recent].map((model) => {
    const daily = grouping(model, Daily, { source: "source", date: day("at") });
    return async () => (await daily.page(db, { take: 50 })).rows;
  });
  const raw = () =>
    plain.$queryRawUnsafe(
      `SELECT source, ${DAY_OF[provider]} AS date, count(*) AS count FROM history GROUP BY 2, 1 ORDER BY 2 DESC, 1 LIMIT 50`,
    );
  const answer = (rows) =>
    rows.map(({ source, date, count }) => [source, +new Date(date), Number(count)]);

  const work = "50 groups of 1,000,000 events";
  const growth = await race({ ours, theirs: smaller }, { answer, rounds: 101, warmUp: 50 });
  yield { work, beside: "100,000 events", ...growth, atMost: 1.5 };
  const whole = await race({ ours, theirs: raw }, { answer, rounds: 3, warmUp: 1 });
  yield { work, beside: "one raw `GROUP BY`", ...whole, faster: 10 };
}
