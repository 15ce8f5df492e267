import { attributes, nfc, squish, strip, upcase } from "to-param/attributes";

export const productAttributes = attributes({
  normalize: { sku: [squish, upcase, nfc], title: [squish], price: [strip] },
  defaults: { price: "0" },
});
