import { signedResource } from "to-param/signed";
import { db } from "@/db";
import { Order } from "@/generated/identities";

export const receipts = signedResource("/receipts/[token]", Order, {
  find: (key) => db.order.findByKey(key),
  secrets: () => [process.env.LINK_SECRET],
  purpose: "receipt",
  expiresIn: "30d",
  // A later order with the same number has another time, so an old link can't open it.
  state: (order) => order.placedAt,
});
