"use server";

import { z } from "zod";
import { lines } from "@/resources";
import { canEdit } from "@/session";

const message = "Enter a whole number from 1 to 999.";
const input = z.object({
  quantity: z.coerce.number(message).int(message).min(1, message).max(999, message),
});

export const setQuantity = lines.mutation({ authorize: canEdit, input }, (line, data) =>
  lines.update(line, data),
);
