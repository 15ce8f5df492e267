"use server";

import { redirect } from "next/navigation";
import { WriteError } from "to-param/next";
import { z } from "zod";
import { db } from "@/db";
import { movePin, removePin } from "@/pins/pins";
import { products, productsByUid, stores } from "@/resources";
import { pathFor } from "@/routes";
import { productAttributes, productSchema } from "./product-attributes";
import { editsOf } from "./product-fields";

const fields = { attributes: productAttributes, input: productSchema };

export const createProduct = stores.mutation(fields, async (store, data) => {
  const product = await products
    .create(data, { under: { store } })
    .catch(async (error: unknown) => {
      if (!isRefusal(error, "taken")) throw error;
      // The second request of a double click finds the very product that it asks for.
      const [same] = await products.all({ under: { store }, where: { ...data, archived: false } });
      if (!same) throw error;
      return same;
    });
  redirect(pathFor(product));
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

/** It is the store's mutation, so that a product which is gone already is no failure. */
export const deleteProduct = stores.mutation(
  { input: z.object({ product: z.string() }) },
  async (store, data) => {
    const product = await productsByUid.find(data.product, { where: { storeId: store.id } });
    if (product)
      await deleteWithReferences(product).catch((error: unknown) => {
        if (!isRefusal(error, "not-found")) throw error;
      });
    redirect(pathFor(store));
  },
);

function deleteWithReferences(product: Awaited<ReturnType<typeof products.load>>) {
  return db.$transaction(async (tx) => {
    await tx.orderLine.updateMany({
      where: { product: { uid: product.uid } },
      data: { sku: null },
    });
    await removePin(product, tx);
    await productsByUid.delete(product, { tx });
  });
}

function isRefusal(error: unknown, reason: WriteError["reason"]) {
  return error instanceof WriteError && error.reason === reason;
}
