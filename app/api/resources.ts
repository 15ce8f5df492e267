import { resource } from "to-param/next";
import { find } from "@/resources";
import { productApiRoute, storeApiRoute } from "@/routes";

export const storesApi = resource(storeApiRoute, find.store());

export const productsApi = resource(
  productApiRoute,
  find.product({
    select: { storeId: true, sku: true, title: true, price: true, archived: true },
    sorts: { sku: [{ storeId: "asc" }, { sku: "asc" }], price: { price: "asc" } },
  }),
);
