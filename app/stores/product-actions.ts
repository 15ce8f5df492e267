"use server";

import { redirect } from "next/navigation";
import { z } from "zod";
import { db } from "@/db";
import { Prisma } from "@/generated/prisma/client";
import { products, productsByUid, stores } from "@/resources";
import { pathFor, storeRoute, toGlobalParam } from "@/routes";
import { canEdit } from "@/session";
import { productAttributes } from "./product-attributes";
import type { FormState } from "./product-form";

const text = (what: string, max: number) =>
  z
    .string()
    .min(1, `Enter a ${what}.`)
    .max(max, `Use at most ${max} characters.`)
    .regex(/^\P{Cc}*$/u, "Remove the control characters.");

const schema = z.object({
  sku: text("SKU", 64),
  title: text("title", 120),
  price: z.string().regex(/^\d{1,7}(\.\d{1,2})?$/, "Use digits and a point, as in 12.50."),
});

function nullIfDuplicate(error: unknown): null {
  if (error instanceof Prisma.PrismaClientKnownRequestError && error.code === "P2002") return null;
  throw error;
}

function skuTaken(sku: string, form: FormData): FormState {
  const typed = Object.keys(schema.shape).map((name) => [name, form.get(name) ?? ""]);
  return {
    values: Object.fromEntries(typed),
    errors: { sku: [`This store has a product ${sku} already.`] },
  };
}

export const createProduct = stores.stateAction<FormState>(
  { authorize: (store) => canEdit({ storeId: store.id }) },
  async (store, _previous, form) => {
    const input = await productAttributes.parse(form, schema);
    if (!input.ok) return input;
    const data = { ...input.data, storeId: store.id };
    const product = await db.product.create({ data }).catch(nullIfDuplicate);
    if (!product) return skuTaken(data.sku, form);
    products.revalidate(product);
    redirect(pathFor(product));
  },
);

export const saveProduct = productsByUid.stateAction<FormState>(
  { authorize: canEdit },
  async (product, _previous, form) => {
    const input = await productAttributes.parse(form, schema.omit({ sku: true }), { update: true });
    if (!input.ok) return input;
    await db.product.updateByKey(product, { by: "uid", data: input.data });
    products.revalidate(product);
    redirect(pathFor(product));
  },
);

export const renameProduct = productsByUid.stateAction<FormState>(
  { authorize: canEdit },
  async (before, _previous, form) => {
    const input = await productAttributes.parse(form, schema.pick({ sku: true }), { update: true });
    if (!input.ok) return input;
    const after = { ...before, ...input.data };
    const renamed = await db
      .$transaction([
        db.product.updateByKey(before, {
          where: { uid: before.uid },
          data: input.data,
          rekey: true,
        }),
        db.pin.updateMany({
          where: { target: toGlobalParam(before) },
          data: { target: toGlobalParam(after) },
        }),
      ])
      .catch(nullIfDuplicate);
    if (!renamed) return skuTaken(after.sku, form);
    products.revalidate(before, after);
    redirect(pathFor(after));
  },
);

export const deleteProduct = productsByUid.action({ authorize: canEdit }, async (product) => {
  await db.$transaction([
    db.orderLine.updateMany({ where: { product: { uid: product.uid } }, data: { sku: null } }),
    db.pin.deleteMany({ where: { target: toGlobalParam(product) } }),
    db.product.deleteByKey(product, { by: "uid" }),
  ]);
  products.revalidate(product);
  redirect(storeRoute.path({ id: product.storeId }));
});

export const archiveProducts = productsByUid.bulkAction(
  { authorize: canEdit },
  async (rows, form) => {
    await db.product.updateManyByKey(rows, { by: "uid", data: { archived: !form.has("restore") } });
    products.revalidate(...rows);
  },
);
