"use server";

import { db } from "@/lib/db";

/** More keys than SQLite binds in one statement, so the write takes several. */
export async function repriceParts() {
  const parts = await db.product.findMany({ where: { storeId: 8 } });
  await db.product.updateManyByKey(parts, { data: { price: "2.5" } });
}
