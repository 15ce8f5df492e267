import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { Order, OrderLine, Product, Store } from "@/generated/identities";
import { db } from "../../../counted";

const storeRoute = route("/library/rich/[store]", Store.by.slug, { readable: true });
const orderRoute = storeRoute.nest("/[order]", Order);
export const lineRoute = orderRoute.nest("/[line]", OrderLine);
export const productRoute = storeRoute.nest("/products/[sku]", Product);

const find = finders(db, {
  store: () => ({ id: { in: [7, 8] } }),
  product: "store",
  order: "store",
  orderLine: "order",
});
export const stores = resource(storeRoute, find.store());
export const orders = resource(orderRoute, find.order());
export const lines = resource(lineRoute, find.orderLine());
export const products = resource(productRoute, find.product());
