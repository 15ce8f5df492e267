import { resource } from "to-param/next";
import { find } from "@/resources";
import { productApiRoute } from "@/routes";

const select = { sku: true, title: true, price: true, archived: true } as const;

export const GET = resource(productApiRoute, find.product({ select })).handler((product) =>
  Response.json(product),
);
