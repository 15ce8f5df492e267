"use server";

import { z } from "zod";
import { db } from "@/db";
import { lines } from "@/resources";
import { canEdit } from "@/session";

const quantity = z.coerce.number().int().min(1).max(999);

export const setQuantity = lines.stateAction<string | null>(
  { authorize: canEdit },
  async (line, _previous, form) => {
    const input = quantity.safeParse(form.get("quantity"));
    if (!input.success) return "Enter a whole number from 1 to 999.";
    await db.orderLine.updateByKey(line, { data: { quantity: input.data } });
    lines.revalidate(line);
    return "Saved.";
  },
);
