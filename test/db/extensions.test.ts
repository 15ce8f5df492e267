import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { isFullSweep } from "../support/sweep.ts";
import { openReplica } from "./support/replica.ts";
import { DELETED_AT, POLICY, stacks } from "./support/stacks.ts";
import { onEachDatabase, range } from "./support/suite.ts";

// Every by-key method and every write of a resource, under each extension in both orders, beside a plain array of rows.

/** One statement then holds 67 scattered keys. */
const maxParameters = 300;
const SIZES = isFullSweep ? [1, 51, 200] : [1, 200];
const ROWS = 260;
const INT_MAX = 2 ** 31 - 1;
const REFUSAL = /moves each statement out of the transaction.*Nothing was written/;

const keyAt = (at) => ({ code: `k${String(at).padStart(3, "0")}`, n: BigInt(at) });
const rowAt = (at) => ({
  ...keyAt(at),
  tenant: at % 5 === 1 ? 2 : 1,
  value: at,
  label: null,
  deletedAt: at % 5 === 2 ? DELETED_AT : null,
});
/** The first five are the user's own, another tenant's, soft-deleted, absent, and own again. */
const seeded = () => range(ROWS, rowAt).filter((_, at) => at % 10 !== 3);
/** The replica lacks a third of the rows, and still has those that are gone. */
const stale = () => range(ROWS, rowAt).filter((_, at) => at % 3 !== 0);

const plainRow = (row) =>
  row && Object.fromEntries(Object.entries(row).filter(([name]) => name !== "tags"));
const outcome = (work) => work.then(plainRow, ({ code }) => code);
const refused = expect.stringMatching(REFUSAL);
const increment = { value: { increment: 1 } };

onEachDatabase((database) => {
  const { plain, byKey, provider, ids } = database;
  let copy;
  beforeAll(async () => {
    if (provider === "postgresql") for (const sql of POLICY) await plain.$executeRawUnsafe(sql);
    copy = await openReplica(database);
    await copy.replica.item.deleteMany();
    await copy.replica.item.createMany({ data: stale() });
  });
  afterAll(() => copy.close());

  const orders = {
    before: (extend) => extend(plain).$extends(byKey({ maxParameters })),
    after: (extend) => extend(plain.$extends(byKey({ maxParameters }))),
  };
  const cases = stacks(database).flatMap((stack) =>
    Object.keys(orders).map((order) => ({ ...stack, order })),
  );

  // A sample has each extension once, in one order on SQLite and in the other elsewhere.
  const sampled = cases.filter(
    (_, at) => (at % 4 === 0 || at % 4 === 3) === (provider === "sqlite"),
  );

  describe.each(isFullSweep ? cases : sampled)("$name, applied $order byKey()", (stack) => {
    const {
      sees = (_row) => true,
      shows = (row) => row,
      splits = [],
      isSoft,
      readsReplica,
    } = stack;

    async function start() {
      const rows = seeded();
      await plain.item.createMany({ data: rows });
      const db = orders[stack.order]((client) => stack.extend(client, { ...database, ...copy }));
      const find = (among, { n }) => among.find((row) => row.n === n && sees(row)) ?? null;
      return {
        db,
        rows,
        readable: (readsReplica ? stale() : rows).filter(sees),
        found: (key) => {
          const row = find(readsReplica ? stale() : rows, key);
          return row && shows(row);
        },
        target: (key) => find(rows, key),
        remove: (row) => {
          if (isSoft) row.deletedAt = DELETED_AT;
          else rows.splice(rows.indexOf(row), 1);
        },
        expectTable: async () => {
          const stored = await plain.item.findMany({ orderBy: { n: "asc" } });
          expect(stored.map(plainRow)).toEqual(rows.toSorted((a, b) => Number(a.n - b.n)));
        },
      };
    }

    test("reads of one key", async () => {
      const { db, found } = await start();
      for (const key of range(5, keyAt)) {
        const [row, param] = [found(key), ids.Item.toParam(key)];
        expect(await outcome(db.item.findByKey(key))).toEqual(row);
        expect(await outcome(db.item.findByParam(param))).toEqual(row);
        expect(await outcome(db.item.findByKey([null, key.n], { by: "label_n" }))).toEqual(row);
        expect(await outcome(db.item.findByKeyOrThrow(key))).toEqual(row ?? "P2025");
        expect(await outcome(db.item.findByParamOrThrow(param))).toEqual(row ?? "P2025");
      }
      expect(await outcome(db.item.findByParamOrThrow("junk"))).toBe("P2025");
    });

    test.each(SIZES)("reads of %i keys", async (size) => {
      const { db, found, readable } = await start();
      const keys = range(size, keyAt).reverse();
      expect((await db.item.findManyByKey(keys)).map(plainRow)).toEqual(keys.map(found));
      const references = keys.map(ids.Item.toParam);
      expect((await db.item.findManyByReference(references)).map(plainRow)).toEqual(
        keys.map(found),
      );
      const missing = await db.item.findManyByKeyOrThrow(keys).then(
        () => [],
        (error) => error.keys,
      );
      expect(missing).toEqual(keys.filter((key) => !found(key)));

      const after = ids.Item.toParam(keyAt(ROWS - 10 - size));
      const later = readable.filter((row) => row.n > ROWS - 10 - size);
      const page = await db.item.pageByKey({ after, take: size });
      expect(page.rows.map(plainRow)).toEqual(later.slice(0, size).map(shows));
      expect(page.previous).toBe(ids.Item.toParam(later[0]));
      const walked = [];
      for await (const rows of db.item.batchesByKey({ after, size })) walked.push(...rows);
      expect(walked.map(plainRow)).toEqual(later.map(shows));
    });

    test.each(["code_n", "label_n"])("updates and deletes of one key, by %s", async (by) => {
      const { db, target, remove, expectTable } = await start();
      for (const key of range(5, rowAt)) {
        const row = target(key);
        const updated = await outcome(db.item.updateByKey(key, { by, data: increment }));
        if (row) row.value++;
        expect(updated).toEqual(row ? shows(row) : "P2025");
        const elsewhere = { by, where: { value: -1 } };
        expect(await outcome(db.item.deleteByKey(key, elsewhere))).toBe("P2025");
        await expectTable();

        const deleted = await outcome(db.item.deleteByKey(key, { by }));
        if (row) remove(row);
        expect(deleted).toEqual(row ? shows(row) : "P2025");
        await expectTable();
      }
    });

    test.each([{}, { where: { value: { in: [0, 4, 7] } } }])("upserts with %j", async (scope) => {
      const { db, rows, target, expectTable } = await start();
      const upsert = (key, value) =>
        outcome(
          db.item.upsertByKey(key, { ...scope, create: { tenant: 1, value }, update: increment }),
        );
      for (const key of [keyAt(0), keyAt(4)]) {
        target(key).value++;
        expect(await upsert(key, 7)).toEqual(shows(target(key)));
      }
      rows.push({ ...rowAt(3), value: 7 });
      expect(await upsert(keyAt(3), 7)).toEqual(shows(rows.at(-1)));
      await expectTable();

      // A row that the client can't see is neither changed nor doubled.
      for (const key of [keyAt(1), keyAt(2)].filter((one) => !target(one))) await upsert(key, 7);
      if (!scope.where) rows.push({ ...rowAt(13), value: 8 });
      expect(await upsert(keyAt(13), 8)).toEqual(scope.where ? "P2025" : shows(rows.at(-1)));
      await expectTable();
    });

    test.each([
      ["a where that only the database can judge", { where: { code: { startsWith: "k" } } }],
      ["a null part", { by: "label_n" }],
    ])("an upsert with %s", async (_, args) => {
      const { db, rows, expectTable } = await start();
      const create = { code: "k003", tenant: 1, value: 3 };
      const refusal = await db.item.upsertByKey(rowAt(3), { ...args, create, update: {} }).then(
        () => void rows.push(rowAt(3)),
        ({ message }) => message,
      );
      expect(refusal).toEqual(splits.includes("create") ? refused : undefined);
      await expectTable();
    });

    describe.each(["code_n", "label_n"])("by %s", (by) => {
      test.each(SIZES)("updates and deletes of %i keys", async (size) => {
        const { db, target, remove, expectTable } = await start();
        const keys = range(size, rowAt);
        for (const { operation, args, apply } of [
          { operation: "update", args: { by, data: increment }, apply: (row) => row.value++ },
          { operation: "delete", args: { by }, apply: remove },
        ]) {
          const isRefused = size === 200 && splits.includes(operation);
          const hit = isRefused ? [] : keys.flatMap((key) => target(key) ?? []);
          const answer = await db.item[`${operation}ManyByKey`](keys, args).catch(
            ({ message }) => message,
          );
          expect(answer).toEqual(isRefused ? refused : { count: hit.length });
          for (const row of hit) apply(row);
          await expectTable();
        }
      });
    });

    describe("a resource's writes", () => {
      const history = { model: "formerKey" };
      const itemsOf = (db) =>
        resource(
          ids.Item,
          finders(db, { item: () => ({ deletedAt: null, tenant: { lt: 3 } }) }, { history }).item(),
        );
      const verdictOf = (writing) =>
        writing.then(plainRow, ({ reason, message }) => reason ?? message);
      const ruled = (row) => (row?.deletedAt === null ? row : null);

      test("of one row", async () => {
        const { db, target, remove, expectTable } = await start();
        const items = itemsOf(db);
        for (const key of range(5, keyAt)) {
          const row = ruled(target(key));
          const updated = await verdictOf(items.update(key, increment));
          if (row) row.value++;
          expect(updated).toEqual(row ? shows(row) : "not-found");
          const where = { value: -1 };
          expect(await verdictOf(items.delete(key, { where }))).toBe(row ? "stale" : "not-found");
          expect(await verdictOf(items.delete(key))).toBe(row ? undefined : "not-found");
          if (row) remove(row);
          await expectTable();
        }
      });

      test("that need a transaction", async () => {
        const { db, target, remove, expectTable } = await start();
        const items = itemsOf(db);
        const isSplit = splits.includes("update");
        const row = target(keyAt(0));
        expect(await verdictOf(items.update(keyAt(0), { tenant: 3 }))).toBe("invalid");
        expect(await verdictOf(items.update(keyAt(0), { tenant: { increment: 2 } }))).toEqual(
          isSplit ? refused : "invalid",
        );
        const renamed = await verdictOf(items.update(keyAt(0), { label: "a" }));
        if (!isSplit) row.label = "a";
        expect(renamed).toEqual(isSplit ? refused : shows(row));
        // The new name, and the mark of where its trail ends.
        expect(await plain.formerKey.count()).toBe(isSplit ? 0 : 2);

        const isKept = !isSplit && splits.includes("delete");
        expect(await verdictOf(items.delete(keyAt(0)))).toEqual(isKept ? refused : undefined);
        if (!isKept) remove(row);
        expect(await plain.formerKey.count()).toBe(isKept ? 2 : 0);
        await expectTable();
      });

      test("that hide their row, of a row as the client shows it", async () => {
        const { db, target, expectTable } = await start();
        const items = itemsOf(db);
        const row = Object.assign(target(keyAt(4)), { deletedAt: DELETED_AT });
        const found = await items.find(ids.Item.toParam(keyAt(4)), { intent: "write" });
        const hiding = items.update(found, { deletedAt: DELETED_AT }, { mayLeave: true });
        expect(await verdictOf(hiding)).toEqual(shows(row));
        await expectTable();
      });

      test.each(SIZES)("of %i rows", async (size) => {
        const { db, target, remove, expectTable } = await start();
        const items = itemsOf(db);
        const keys = range(size, keyAt);
        for (const { operation, args, apply } of [
          { operation: "update", args: [increment], apply: (row) => row.value++ },
          { operation: "delete", args: [], apply: remove },
        ]) {
          const isRefused = size === 200 && splits.includes(operation);
          const hit = isRefused ? [] : keys.flatMap((key) => ruled(target(key)) ?? []);
          expect(await verdictOf(items[`${operation}Many`](keys, ...args))).toEqual(
            isRefused ? refused : { count: hit.length },
          );
          for (const row of hit) apply(row);
          await expectTable();
        }
      });
    });

    // SQLite has no integer that small to overflow.
    test.skipIf(provider === "sqlite").each(SIZES)(
      "an update of %i keys that fails at the last",
      async (size) => {
        const { db, rows, expectTable } = await start();
        const last = rows.findLast((row) => row.n < size && row.n % 10n === 0n);
        last.value = INT_MAX;
        await plain.item.updateMany({ where: { n: last.n }, data: { value: INT_MAX } });
        const update = (client) =>
          client.item.updateManyByKey(range(size, keyAt), { data: increment });
        await expect(update(db)).rejects.toThrow(/out of range|Nothing was written/i);
        await expectTable();

        // PGlite has one connection, which a statement that leaves the transaction would wait for.
        if (database.name === "PGlite" && splits.includes("update")) return;
        await expect(db.$transaction(update)).rejects.toThrow(/out of range|Nothing was written/i);
        await expectTable();
      },
    );

    test.runIf(provider === "postgresql")("lists", async () => {
      const { db, target } = await start();
      for (const key of range(5, keyAt)) {
        const change = (method, items) =>
          db.item[method](key, "tags", items).catch(({ code }) => code);
        expect(await change("addToList", ["a", "b"])).toEqual(target(key) ? ["a", "b"] : "P2025");
        expect(await change("removeFromList", "a")).toEqual(target(key) ? ["b"] : "P2025");
      }
      const tagged = await plain.item.findMany({
        where: { tags: { isEmpty: false } },
        orderBy: { n: "asc" },
      });
      const expected = range(5, keyAt)
        .filter(target)
        .map(({ n }) => ({ n, tags: ["b"] }));
      expect(tagged).toMatchObject(expected);
    });
  });
});
