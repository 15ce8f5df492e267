"use server";

import { redirect } from "next/navigation";
import { db } from "@/db";
import { movePin, removePin } from "@/pins/pins";
import { products, productsByUid, stores } from "@/resources";
import { pathFor, storeRoute } from "@/routes";
import { canEdit, canEditStore } from "@/session";
import { productAttributes, productSchema } from "./product-attributes";
import { editsOf } from "./product-fields";

const fields = { attributes: productAttributes, input: productSchema };

export const createProduct = stores.mutation(
  { authorize: canEditStore, ...fields },
  async (store, data) => {
    redirect(pathFor(await db.product.create({ data: { ...data, storeId: store.id } })));
  },
);

export const saveProduct = productsByUid.mutation(
  { authorize: canEdit, ...fields },
  async (before, typed, { form, fail }) => {
    const { conflicts, ...edits } = editsOf(before, typed, form);
    if (conflicts) fail(conflicts);
    const [after] = await db.$transaction([
      db.product.updateByKey(before, { by: "uid", ...edits }),
      movePin(before, { ...before, ...edits.data }),
    ]);
    await products.renamed(before, after);
    redirect(pathFor(after));
  },
);

export const deleteProduct = productsByUid.mutation({ authorize: canEdit }, async (product) => {
  await db.$transaction([
    db.orderLine.updateMany({ where: { product: { uid: product.uid } }, data: { sku: null } }),
    removePin(product),
    db.product.deleteByKey(product, { by: "uid" }),
  ]);
  redirect(storeRoute.path({ id: product.storeId }));
});
