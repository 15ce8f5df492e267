import { productChange } from "@/api/product-input";
import { productsApi } from "@/api/resources";
import { db } from "@/db";
import { Product } from "@/generated/identities";
import { movePin, removePin } from "@/pins/pins";
import { productAttributes } from "@/stores/product-attributes";

export const GET = productsApi.handler((product) => Response.json(product));

export const PATCH = productsApi.handler(
  { attributes: productAttributes, input: productChange, update: true },
  async (before, _, { data: { was = {}, ...data } }) => {
    const after = await db.$transaction(async (tx) => {
      const saved = await productsApi.update(before, data, { where: was, tx });
      await movePin(Product.tag(before), Product.tag(saved), tx);
      return saved;
    });
    return Response.json(after);
  },
);

/** A product that an order has is in use, and stays. */
export const DELETE = productsApi.handler(async (product) => {
  await db.$transaction(async (tx) => {
    await removePin(Product.tag(product), tx);
    await productsApi.delete(product, { tx });
  });
  return new Response(null, { status: 204 });
});
