import { signedResource } from "to-param/signed";
import { Sale } from "@/app/generated/identities";
import { db } from "./db";

export const saleLinks = signedResource("/sales/[token]", Sale, {
  find: (key) => db.sale.findByKey(key),
  secrets: () => ["a secret that only this check ever uses"],
  purpose: "receipt",
  expiresIn: "1h",
  state: (sale) => sale.soldAt,
});
