"use server";

import { redirect } from "next/navigation";
import { db } from "@/db";
import { movePin, removePin } from "@/pins/pins";
import { products, productsByUid, stores } from "@/resources";
import { pathFor, storeRoute } from "@/routes";
import { productAttributes, productSchema } from "./product-attributes";
import { editsOf } from "./product-fields";

const fields = { attributes: productAttributes, input: productSchema };

export const createProduct = stores.mutation(fields, async (store, data) => {
  redirect(pathFor(await products.create(data, { under: { store } })));
});

export const saveProduct = productsByUid.mutation(fields, async (before, typed, { form, fail }) => {
  const { conflicts, data, where } = editsOf(before, typed, form);
  if (conflicts) fail(conflicts);
  const after = await db.$transaction(async (tx) => {
    const saved = await productsByUid.update(before, data, { where, tx });
    await movePin(before, saved, tx);
    return saved;
  });
  redirect(pathFor(after));
});

export const deleteProduct = productsByUid.mutation({ intent: "delete" }, async (product) => {
  await db.$transaction(async (tx) => {
    await tx.orderLine.updateMany({
      where: { product: { uid: product.uid } },
      data: { sku: null },
    });
    await removePin(product, tx);
    await productsByUid.delete(product, { tx });
  });
  redirect(storeRoute.path({ id: product.storeId }));
});
