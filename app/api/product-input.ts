import { z } from "zod";
import { productSchema } from "@/stores/product-attributes";

// A client may send a price as a number. A field that the API doesn't know is a mistake to report.
const price = z.preprocess(
  (given) => (typeof given === "number" ? String(given) : given),
  productSchema.shape.price,
);
const fields = z.strictObject({ ...productSchema.shape, price, archived: z.boolean() });

export const newProduct = fields.partial({ archived: true });

/** With `was`, the change is made only if the product still has those values. */
export const productChange = fields.partial().extend({ was: fields.partial().optional() });
