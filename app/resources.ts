import { resource } from "to-param/next";
import { day, grouping } from "to-param/prisma";
import { db } from "./db";
import { Event, Product } from "./generated/identities";
import { EventGroup, groupRoute, lineRoute, orderRoute, productRoute, storeRoute } from "./routes";
import { visibleStores } from "./session";

export const eventGroups = grouping(
  Event,
  EventGroup,
  { source: "source", date: day("occurredAt") },
  { sum: ["cost"] },
);

export const groups = resource(groupRoute, {
  find: (key) => eventGroups.find(db, key),
  findMany: (keys) => eventGroups.findMany(db, keys),
});

export const stores = resource(storeRoute, {
  find: async (key) => db.store.findByKey(key, { where: await visibleStores() }),
});

const visible = async () => ({ store: await visibleStores() });

export const products = resource(productRoute, {
  find: async (key) => db.product.findByKey(key, { where: await visible() }),
  findMany: async (keys) => db.product.findManyByKey(keys, { where: await visible() }),
});

/** For forms: a tab left open across a rename can't edit whichever product took the old SKU. */
export const productsByUid = resource(Product.by.uid, {
  find: async (key) => db.product.findByKey(key, { by: "uid", where: await visible() }),
  findMany: async (keys) => db.product.findManyByKey(keys, { by: "uid", where: await visible() }),
});

export const orders = resource(orderRoute, {
  find: async (key) =>
    db.order.findByKey(key, {
      where: await visible(),
      include: { lines: { orderBy: { position: "asc" } } },
    }),
});

export const lines = resource(lineRoute, {
  find: async (key) => db.orderLine.findByKey(key, { where: { order: await visible() } }),
});
