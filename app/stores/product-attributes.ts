import { attributes, nfc, squish, strip, stripInvisible, upcase } from "to-param/attributes";
import { z } from "zod";

export const productAttributes = attributes({
  normalize: { sku: [stripInvisible, squish, upcase, nfc], title: [squish], price: [strip] },
});

const text = (what: string, max: number) =>
  z
    .string()
    .min(1, `Enter a ${what}.`)
    .max(max, `Use at most ${max} characters.`)
    .regex(/^\P{Cc}*$/u, "Remove the control characters.");

export const productSchema = z.object({
  sku: text("SKU", 64),
  title: text("title", 120),
  price: z.string().regex(/^\d{1,7}(\.\d{1,2})?$/, "Use digits and a point, as in 12.50."),
});
