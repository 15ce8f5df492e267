import { identity, part, recordHelpers, route } from "to-param";
import { recordLink } from "to-param/react";
import { Order, OrderLine, Product, Store } from "./generated/identities";

export const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
export const EventWeek = identity("EventWeek", { period: part.date() });
export const EventMonth = identity("EventMonth", { period: part.month() });

export const groupRoute = route("/event_groups/[id]", EventGroup);
export const storeRoute = route("/stores/[storeId]", Store);
export const newProductRoute = storeRoute.child("/products/new");
export const productRoute = route("/stores/[storeId]/products/[id]", Product);
export const editProductRoute = productRoute.child("/edit");
export const orderRoute = route("/stores/[storeId]/orders/[orderNumber]", Order);
export const lineRoute = route("/stores/[storeId]/orders/[orderNumber]/lines/[id]", OrderLine);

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
