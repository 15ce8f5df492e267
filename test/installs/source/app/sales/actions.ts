"use server";

import { db } from "@/lib/db";

class Undone extends Error {}

/** More keys than SQLite binds in one statement, so each write takes several. */
export async function repriceParts() {
  const parts = await db.product.findMany({ where: { storeId: 8 } });

  // Only Prisma 7 can nest transactions, so the two versions join this one in different ways.
  await db
    .$transaction(async (tx) => {
      await tx.product.updateManyByKey(parts, { data: { price: "99" } });
      throw new Undone();
    })
    .catch((error: unknown) => {
      if (!(error instanceof Undone)) throw error;
    });
  if (await db.product.count({ where: { price: "99" } })) {
    throw new Error("A write outlived its transaction.");
  }

  await db.product.updateManyByKey(parts, { data: { price: "2.5" } });
}
