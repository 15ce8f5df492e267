import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { Invite } from "@/generated/identities";
import { db } from "@/lib/db";

// The link is the permission, so this rule asks for no login.
const find = finders(db, { invite: () => ({ usedAt: null }), org: { public: ["slug"] } });

export const invites = signedResource("/invite/[token]", Invite, {
  ...find.invite({ include: { org: { select: { slug: true } } } }),
  secrets: () => [process.env.LINK_SECRET],
  purpose: "join",
  expiresIn: "7d",
  state: (invite) => invite.sentAt,
});
