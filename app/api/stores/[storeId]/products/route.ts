import { handler } from "to-param/next";
import { newProduct } from "@/api/product-input";
import { productsApi, storesApi } from "@/api/resources";
import { productApiRoute } from "@/routes";
import { productAttributes } from "@/stores/product-attributes";

export const GET = handler(async (request) => {
  const { rows, total, links } = await productsApi.list(request, { take: 20, total: true });
  return Response.json({ products: rows, total, next: links.next, previous: links.previous });
});

export const POST = storesApi.handler(
  { attributes: productAttributes, input: newProduct },
  async (store, _, { data }) => {
    const product = await productsApi.create(data, { under: { store } });
    const headers = { location: productApiRoute.path(product) };
    return Response.json(product, { status: 201, headers });
  },
);
