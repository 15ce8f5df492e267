import { once } from "node:events";
import autocannon from "autocannon";
import { serveNext } from "../scripts/support/next-server.js";
import { generateApp, prepareDatabase } from "../scripts/support/prepare.js";
import { run } from "../scripts/support/run.js";
import { startSqlite } from "../test/support/databases.ts";
import { race } from "./support/measure.ts";

const REQUESTS = 200;

export default async function* pageLoad() {
  const { database, stop } = startSqlite();
  const env = { APP_DATABASE_URL: database.url };
  generateApp();
  prepareDatabase(env);
  run("next", ["build", "bench/page"], { env });
  const { server, url } = await serveNext("bench/page", env);

  const load = (path) => async () => {
    let article;
    const onResponse = (_status, body) => (article = /<article.*<\/article>/.exec(body)[0]);
    const result = await autocannon({
      url: url + path,
      connections: 10,
      amount: REQUESTS,
      sampleInt: 5,
      requests: [{ onResponse }],
    });
    if (result["2xx"] !== REQUESTS) throw new Error(`${path} did not answer every request.`);
    return article.replace(/\/(library|by-hand)\//, "/");
  };
  try {
    const { ours, theirs } = await race(
      { ours: load("/library/7/MUG-01"), theirs: load("/by-hand/7/MUG-01") },
      { rounds: 61, warmUp: 15 },
    );
    const times = { ours: ours / REQUESTS, theirs: theirs / REQUESTS };
    yield {
      work: "A detail page under load",
      beside: "the same by hand",
      ...times,
      atMost: 1 / 0.97,
      isHeadline: true,
    };
  } finally {
    server.kill();
    await once(server, "exit");
    stop();
  }
}
