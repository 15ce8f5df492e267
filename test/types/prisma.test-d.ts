import { identity, part } from "to-param";
import { day, grouping } from "to-param/prisma";
import { expectTypeOf } from "vitest";
import type { Prisma, PrismaClient } from "../db/generated/postgresql/client/client";
import { byKey } from "../db/generated/postgresql/identities/extension";
import { Event, Line, Product, Store } from "../db/generated/postgresql/identities/index";

declare const plain: PrismaClient;
const db = plain.$extends(byKey());
const mug = { storeId: 7, sku: "MUG-01" };

// Keys

expectTypeOf(Product.toKey(mug)).toEqualTypeOf<[number, string]>();
await db.product.findByKey([7, "a"]);
await db.product.findByKey(await plain.product.findFirstOrThrow());
await db.product.findByKey([null], { by: "barcode" });
// @ts-expect-error a missing part
await db.product.findByKey({ storeId: 7 });
// @ts-expect-error parts out of order
await db.product.findByKey(["a", 7]);
// @ts-expect-error a filter for a part
await db.product.deleteByKey({ storeId: 7, sku: { not: "" } });
// @ts-expect-error the key that `by` names is another
await db.product.findByKey(mug, { by: "barcode" });
// @ts-expect-error no such key
await db.product.findByKey(mug, { by: "title" });
// @ts-expect-error one key is not a list of keys
await db.product.findManyByKey([7, "a"]);
// @ts-expect-error a list of keys is not one key
await db.product.findByKey([mug, mug]);

expectTypeOf(Product.parent(mug, "store")).toEqualTypeOf<{ id: number }>();
expectTypeOf(Line.parent(await plain.line.findFirstOrThrow(), "product")).toEqualTypeOf<
  typeof mug | null
>();
// @ts-expect-error the foreign key is not selected
Line.parent({ storeId: 7 }, "product");

// Results are Prisma's own

const select = { sku: true, store: { select: { name: true } } } as const;
const include = { lines: true } as const;
const selected = await db.product.findFirstOrThrow({ select });
const included = await db.product.findFirstOrThrow({ include });

expectTypeOf(selected).toEqualTypeOf<{ sku: string; store: { name: string } }>();
expectTypeOf(await db.product.findByKey(mug)).toEqualTypeOf(await db.product.findFirst());
expectTypeOf(await db.product.findByKey(mug, { select })).toEqualTypeOf<typeof selected | null>();
expectTypeOf(await db.product.findByParamOrThrow("", { include })).toEqualTypeOf(included);
expectTypeOf(await db.product.findManyByKey([mug], { select })).toEqualTypeOf<
  (typeof selected | null)[]
>();
expectTypeOf(
  await db.product.updateByKey(mug, { data: { stock: { increment: 1 } }, select }),
).toEqualTypeOf(selected);
expectTypeOf(await db.product.upsertByKey(mug, { create: {}, update: {}, select })).toEqualTypeOf(
  selected,
);
expectTypeOf((await db.product.pageByKey({ include, take: 5 })).rows).toEqualTypeOf<
  (typeof included)[]
>();
expectTypeOf(await db.store.deleteByKey([7], { omit: { name: true } })).toEqualTypeOf<{
  id: number;
}>();
expectTypeOf(await db.post.addToList([1], "storeIds", [{ id: 7 }], { of: Store })).toEqualTypeOf<
  number[]
>();
expectTypeOf(await db.$transaction([db.product.findByKeyOrThrow(mug, { select })])).toEqualTypeOf<
  [typeof selected]
>();
await db.$transaction((tx) => tx.product.findManyByKey([mug]));
await db.product.upsertByKey(["b"], { by: "barcode", create: mug, update: {} });
// @ts-expect-error no such field
await db.product.findByKey(mug, { select: { nope: true } });
// @ts-expect-error a mistyped value
await db.product.updateByKey(mug, { data: { stock: "1" } });
// @ts-expect-error `create` lacks what the key does not give
await db.product.upsertByKey(["b"], { by: "barcode", create: {}, update: {} });
// @ts-expect-error several queries can't join a batch
await db.$transaction([db.product.findManyByKey([mug])]);
// @ts-expect-error not a list
await db.post.addToList([1], "id", 1);
// @ts-expect-error no such model
byKey({ constraints: { Nope: [] } });

// Tags

const tagged = plain.$extends(byKey({ tag: true }));
const withStore = await tagged.product.findByKeyOrThrow(mug, { include: { store: true } });
expectTypeOf(withStore.$identity).toEqualTypeOf<"Product">();
expectTypeOf(withStore.store.$identity).toEqualTypeOf<"Store">();
expectTypeOf(included).not.toHaveProperty("$identity");
// @ts-expect-error another model's row
await tagged.sharded.findByKey(withStore.store);

// Groups

const Daily = identity("Daily", { source: part.string().nullable(), date: part.date() });
const daily = grouping(Event, Daily, { source: "source", date: day("at") }, { sum: ["cost"] });
expectTypeOf(await daily.find(db, ["a", "2024-01-01"], { where: { tenant: 1 } })).toEqualTypeOf<{
  $identity: "Daily";
  source: string | null;
  date: string;
  count: number;
  sum: { cost: number | null };
} | null>();
expectTypeOf(daily.where(["a", "2024-01-01"])).toExtend<Prisma.EventWhereInput>();
daily.from([{ source: null, at: new Date(), cost: 1 }]);
// @ts-expect-error the summed column is missing
daily.from([{ source: null, at: new Date() }]);
// @ts-expect-error no such column in where
await daily.page(db, { where: { nope: 1 } });
// @ts-expect-error the column is nullable and the part is not
grouping(Event, Daily, { source: "source", date: day("dueAt") });
// @ts-expect-error not a date
grouping(Event, Daily, { source: "source", date: day("cost") });
// @ts-expect-error text has no sum
grouping(Event, Daily, { source: "source", date: day("at") }, { sum: ["source"] });
