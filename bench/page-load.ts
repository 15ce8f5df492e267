import { strictEqual } from "node:assert";
import { once } from "node:events";
import autocannon from "autocannon";
import { serveNext } from "../scripts/support/next-server.js";
import { generateApp, prepareDatabase } from "../scripts/support/prepare.js";
import { run } from "../scripts/support/run.js";
import { startSqlite } from "../test/support/databases.ts";
import { race } from "./support/measure.ts";

const REQUESTS = 200;
const LINE = "harbour-street/1001/1";
const NESTED = {
  work: "A nested page under load",
  ours: `/library/shop/${LINE}`,
  faster: 0.9,
  isHeadline: true,
};

const PAGES = [
  {
    work: "A detail page under load",
    beside: "the same by hand",
    ours: "/library/7/MUG-01",
    theirs: "/by-hand/7/MUG-01",
    faster: 0.97,
  },
  { ...NESTED, beside: "the same by hand", theirs: `/by-hand/shop-from-row/${LINE}` },
  { ...NESTED, beside: "one by hand that reads no parent", theirs: `/by-hand/shop/${LINE}` },
];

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
  async function statementsOf(path) {
    const [article] = /<article.*<\/article>/.exec(await (await fetch(url + path)).text());
    return { article, count: await (await fetch(`${url}/statements`, { method: "POST" })).json() };
  }
  try {
    const library = await statementsOf("/library/rich/harbour-street/1001/2");
    const byHand = await statementsOf("/by-hand/rich/harbour-street/1001/2");
    strictEqual(library.article, byHand.article);
    yield {
      work: "A page with a layout, metadata, a row two parents deep, its neighbours and two lists",
      beside: "the same by hand",
      ours: library.count,
      theirs: byHand.count,
      unit: "statements",
      atMost: 1.35,
      isHeadline: true,
    };
    for (const { ours, theirs, ...row } of PAGES) {
      const times = await race(
        { ours: load(ours), theirs: load(theirs) },
        { rounds: 41, warmUp: 10 },
      );
      yield { ...row, ours: times.ours / REQUESTS, theirs: times.theirs / REQUESTS };
    }
  } finally {
    server.kill();
    await once(server, "exit");
    stop();
  }
}
