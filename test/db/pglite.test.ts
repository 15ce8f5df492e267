import { setTimeout } from "node:timers/promises";
import { Pool } from "pg";
import { expect, onTestFinished, test } from "vitest";
import { startPglite } from "../../scripts/support/pglite.js";
import { range } from "./support/suite.ts";

test("the examples' database keeps the statements of several connections apart", async () => {
  const { url, stop } = await startPglite();
  const pool = new Pool({ connectionString: url });
  onTestFinished(() => pool.end().then(stop));

  const clients = await Promise.all(range(4, () => pool.connect()));
  const [first, ...others] = clients;

  // Statements that wait for a transaction all start at once when it ends.
  await first.query("BEGIN");
  const answers = others.map((client, at) => client.query(`SELECT $1::int + ${at} AS sum`, [10]));
  await setTimeout(100);
  await first.query("COMMIT");
  const settled = await Promise.allSettled(answers);
  for (const client of clients) client.release();
  expect(settled.map(({ value }) => value?.rows[0].sum)).toEqual([10, 11, 12]);
});
