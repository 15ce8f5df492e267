import { identity, part, recordHelpers, route } from "to-param";
import { recordLink } from "to-param/react";
import { Order, OrderLine, Product, Store } from "./generated/identities";

export const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
export const EventWeek = identity("EventWeek", { period: part.date() });
export const EventMonth = identity("EventMonth", { period: part.month() });
export const EventYear = identity("EventYear", { period: part.int({ min: 1, max: 9999 }) });

export const groupRoute = route("/event_groups/[id]", EventGroup);
export const storeRoute = route("/stores/[storeId]", Store);
export const newProductRoute = storeRoute.child("/products/new");
export const productRoute = route("/stores/[storeId]/products/[id]", Product);
export const editProductRoute = productRoute.child("/edit");
export const orderRoute = route("/stores/[storeId]/orders/[orderNumber]", Order);
export const lineRoute = route("/stores/[storeId]/orders/[orderNumber]/lines/[id]", OrderLine);
export const storeApiRoute = route("/api/stores/[storeId]", Store);
export const productsCsvRoute = storeApiRoute.child("/products.csv");
export const productApiRoute = route("/api/stores/[storeId]/products/[id]", Product);

export const shopRoute = route("/shop/[store]", Store.by.slug, { readable: true });
export const shopItemRoute = shopRoute.nest("/[sku]", Product);

export const { toKey, toParam, domId, pathFor, toGlobalParam } = recordHelpers([
  groupRoute,
  storeRoute,
  productRoute,
  orderRoute,
  lineRoute,
  EventWeek,
  EventMonth,
]);

export const RecordLink = recordLink(pathFor);
