import { resourceProxy } from "to-param/next";
import { receipts } from "@/receipts/receipts";
import * as pages from "@/resources";

export const proxy = resourceProxy(
  [
    pages.groups,
    pages.stores,
    pages.storesToAddTo,
    pages.products,
    pages.productsToEdit,
    pages.orders,
    pages.lines,
    pages.shops,
    pages.shopItems,
    receipts,
  ],
  {
    // No file or other page stands beside a record's.
    others: [],
    notFound: (path) => (path.startsWith("/receipts/") ? "/receipts" : undefined),
  },
);

export const config = { matcher: "/((?!_next/).*)" };
