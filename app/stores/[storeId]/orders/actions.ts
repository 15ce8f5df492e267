"use server";

import { z } from "zod";
import { lines } from "@/resources";

const message = "Enter a whole number from 1 to 999.";
const input = z.object({
  quantity: z.coerce.number(message).int(message).min(1, message).max(999, message),
});

export const setQuantity = lines.mutation({ input }, (line, data) => lines.update(line, data));
