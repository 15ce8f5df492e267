import { signedResource } from "to-param/signed";
import { Invite } from "@/generated/identities";
import { db } from "@/lib/db";

export const invites = signedResource("/invite/[token]", Invite, {
  find: (key) => db.invite.findByKey(key, { include: { org: true } }),
  secrets: () => [process.env.LINK_SECRET],
  purpose: "join",
  expiresIn: "7d",
  state: (invite) => invite.sentAt,
});
