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
    for (const [work, path, share] of [
      ["A detail page under load", "7/MUG-01", 0.97],
      ["A nested page under load", "shop/harbour-street/1001/1", 0.9],
    ]) {
      const { ours, theirs } = await race(
        { ours: load(`/library/${path}`), theirs: load(`/by-hand/${path}`) },
        { rounds: 41, warmUp: 10 },
      );
      const times = { ours: ours / REQUESTS, theirs: theirs / REQUESTS };
      yield {
        work,
        beside: "the same by hand",
        ...times,
        faster: share,
        isHeadline: path.startsWith("shop"),
      };
    }
  } finally {
    server.kill();
    await once(server, "exit");
    stop();
  }
}
