import type { NextRequest } from "next/server";
import { canonicalProxy, resourceProxy } from "to-param/next";
import { groups, lines, orders, products, shopItems, shops, stores } from "@/resources";
import {
  groupRoute,
  lineRoute,
  orderRoute,
  productRoute,
  shopItemRoute,
  storeRoute,
} from "@/routes";

const respell = canonicalProxy([
  groupRoute,
  storeRoute,
  productRoute,
  orderRoute,
  lineRoute,
  shopItemRoute,
]);
const lookUp = resourceProxy([groups, stores, products, orders, lines, shops, shopItems]);

export const proxy = (request: NextRequest) => respell(request) ?? lookUp(request);

export const config = { matcher: ["/event_groups/:path+", "/stores/:path+", "/shop/:path+"] };
