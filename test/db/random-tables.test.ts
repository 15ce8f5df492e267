import fc from "fast-check";
import { expect, test } from "vitest";
import { STATUS_ORDER } from "./support/schema.ts";
import { onEachDatabase } from "./support/suite.ts";

const dates = (...texts) => texts.map((text) => new Date(text));

// Each pool is in the order that the database should sort it in.
const pools = (provider) => ({
  text: ["", " ", "%", "A", "_", "a", "a ", "a_b", "new", "é", "～", "😀"],
  flag: [false, true],
  n: [-2_147_483_648, -1, 0, 2, 10, 2_147_483_647],
  big: [-(2n ** 63n), -1n, 2n ** 53n, 2n ** 53n + 1n, 2n ** 63n - 1n],
  status: STATUS_ORDER[provider],
  at: dates("1969-12-31T23:59:59.999Z", "2024-01-01", "2024-01-01T00:00:00.001Z", "9999-12-31"),
  day: dates("1900-03-01", "2024-02-29", "2024-03-01"),
  price: ["-1.5", "0", "0.0000001", "2", "10.25"],
  token: ["0", "a", "f"].map((digit) => `${digit}54e6d56-8134-4e01-8450-91b0080ba4bc`),
  ratio: [-1e21, 0, 1e-7, 0.1, 0.3, 2],
  time: dates(0, 250, 34_200_000, 86_399_999),
  hash: [[], [0], [0, 0], [255, 1]].map((bytes) => new Uint8Array(bytes)),
});

async function expectPages(model, options, toParam, ascending) {
  let page = await model.pageByKey(options);
  const forwards = [...page.rows];
  while (page.next) {
    page = await model.pageByKey({ ...options, after: page.next });
    forwards.push(...page.rows);
  }
  const backwards = [...page.rows];
  while (page.previous) {
    page = await model.pageByKey({ ...options, before: page.previous });
    backwards.unshift(...page.rows);
  }
  const inOrder = options.order === "asc" ? ascending : ascending.toReversed();
  expect([forwards.map(toParam), backwards.map(toParam)]).toEqual([inOrder, inOrder]);
}

function declare({ db, plain, ids, provider }) {
  const pool = pools(provider);

  test.each(["MixA", "MixB", "MixC", "MixD", "Blob"])("%s agrees with memory", async (name) => {
    const { fields, toParam } = ids[name];
    const model = name[0].toLowerCase() + name.slice(1);
    const ranks = fc.tuple(...fields.map((field) => fc.nat(pool[field].length - 1)));
    const toRow = (rank) => Object.fromEntries(fields.map((f, at) => [f, pool[f][rank[at]]]));
    const byRank = (a, b) => a.map((rank, at) => rank - b[at]).find(Boolean) ?? 0;
    const table = fc.uniqueArray(ranks, { selector: String, maxLength: 40, size: "max" });
    const asked = fc.array(ranks, { maxLength: 80, size: "max" });
    const paging = fc.record({
      take: fc.integer({ min: 1, max: 9 }),
      order: fc.constantFrom("asc", "desc"),
    });

    await fc.assert(
      fc.asyncProperty(table, asked, paging, async (stored, keys, options) => {
        await plain[model].deleteMany();
        await plain[model].createMany({ data: stored.map(toRow) });
        const params = stored.toSorted(byRank).map((rank) => toParam(toRow(rank)));

        const expected = keys
          .map(toRow)
          .map(toParam)
          .map((one) => (params.includes(one) ? one : null));
        const found = await db[model].findManyByKey(keys.map(toRow));
        expect(found.map((row) => row && toParam(row))).toEqual(expected);
        const some = params.slice(0, 3);
        const each = await Promise.all(some.map((param) => db[model].findByParam(param)));
        expect(each.map(toParam)).toEqual(some);

        if (name !== "Blob") await expectPages(db[model], options, toParam, params);

        const { count } = await db[model].deleteManyByKey(keys.map(toRow));
        expect(count).toBe(new Set(expected.filter(Boolean)).size);
      }),
      { seed: 7, numRuns: 15 },
    );
  });
}

// libSQL needs this mode for integers past 2^53.
onEachDatabase(declare, { intMode: "bigint" });
