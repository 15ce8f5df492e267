import { identity, part } from "to-param";
import { day, groupsOf } from "to-param/groups";
import { bundlers, groupsEntry, gzipped } from "./support/bundle-size.ts";
import { race, range } from "./support/measure.ts";

const DAY = 86_400_000;
const Daily = identity("Daily", { source: part.string(), date: part.date() });

/** 2,000 events a day, from 20 sources. */
const eventsOf = (count) =>
  JSON.parse(
    JSON.stringify(range(count, (n) => ({ source: `source-${n % 20}`, cost: n % 7 }))),
  ).map((event, n) => Object.assign(event, { at: new Date(1_704_067_199_000 - n * 43_200) }));

const ours = (events) => () =>
  groupsOf(events, Daily, { source: "source", date: day("at") }, { sum: ["cost"] });

const byHand = (events) => () => {
  const groups = new Map();
  for (const event of events) {
    const key = `${event.source}|${Math.floor(event.at.getTime() / DAY)}`;
    let group = groups.get(key);
    if (!group) groups.set(key, (group = { count: 0, sum: { cost: 0 }, rows: [] }));
    group.count++;
    group.sum.cost += event.cost;
    group.rows.push(event);
  }
  return [...groups.values()];
};

export default async function* groupsInMemory() {
  const [tenth, million] = [eventsOf(100_000), eventsOf(1_000_000)];
  const work = "`groupsOf` a million rows by source and UTC day";
  const answer = (groups) => groups.map(({ count, sum }) => `${count} ${sum.cost}`).sort();
  const times = await race({ ours: ours(million), theirs: byHand(million) }, { rounds: 9, answer });
  yield { work, beside: "a plain loop over a `Map`", ...times, atMost: 3, isHeadline: true };
  const growth = await race({ ours: ours(million), theirs: ours(tenth) }, { rounds: 9, warmUp: 0 });
  yield { work, beside: "100,000 rows", ...growth, atMost: 12, isHeadline: true };

  const [withGroups, without] = await Promise.all(
    groupsEntry().map((entry) => bundlers.Rolldown(entry)),
  );
  const sizes = { ours: gzipped(withGroups), theirs: gzipped(without), unit: "B" };
  yield {
    work: "Browser cost of an identity with `groupsOf`",
    beside: "the identity alone",
    ...sizes,
    isHeadline: true,
  };
}
