import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { db } from "@/db";
import { Order } from "@/generated/identities";

// The link is the permission, so this rule asks for no login.
const find = finders(db, { order: () => ({}) });

export const receipts = signedResource("/receipts/[token]", Order, {
  ...find.order(),
  secrets: () => [process.env.LINK_SECRET],
  purpose: "receipt",
  expiresIn: "30d",
  // A later order with the same number has another time, so an old link can't open it.
  state: (order) => order.placedAt,
});
