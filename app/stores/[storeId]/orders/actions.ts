"use server";

import { z } from "zod";
import { conflictIn } from "@/conflict";
import { lines } from "@/resources";

const message = "Enter a whole number from 1 to 999.";
const input = z.object({
  quantity: z.coerce.number(message).int(message).min(1, message).max(999, message),
  "was-quantity": z.coerce.number().int(),
});

export const setQuantity = lines.mutation(
  { input },
  (line, { quantity, "was-quantity": was }, { fail }) => {
    const conflict = conflictIn({ was, stored: line.quantity, wanted: quantity });
    if (conflict) fail({ quantity: conflict });
    // The write tests it again, for a change that comes after the row was read.
    return lines.update(
      line,
      { quantity },
      { where: { quantity: { in: [line.quantity, quantity] } } },
    );
  },
);
