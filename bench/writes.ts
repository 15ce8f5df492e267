import { race, range } from "./support/measure.ts";
import { keyOf, ROWS, scattered } from "./support/tables.ts";

/** Beside the one `OR` that Prisma's users write. Many more keys would not fit one on SQLite. */
export async function* writes({ plain, db }) {
  const count = 200;
  const keys = range(20, (round) => scattered(count, ROWS, round).map((n) => keyOf("sparse", n)));
  const data = { title: "Changed" };
  const stacked = db.$extends({});
  const { ours, beside, theirs } = await race(
    {
      ours: (round) => db.sparse.updateManyByKey(keys[round], { data }),
      beside: (round) => stacked.sparse.updateManyByKey(keys[round], { data }),
      theirs: (round) => plain.sparse.updateMany({ where: { OR: keys[round] }, data }),
    },
    { rounds: 15, warmUp: 5 },
  );
  const work = `Updating ${count} sparse keys`;
  const peer = "`updateMany` with one `OR`";
  yield { work, beside: peer, ours, theirs, atMost: 1.2, isHeadline: true };
  yield { work: `${work}, with another extension`, beside: peer, ours: beside, theirs };
}
