import { finders } from "to-param/prisma";
import { signedResource } from "to-param/signed";
import { Invite } from "@/generated/identities";
import { db } from "@/lib/db";
import { userId } from "@/lib/session";

const find = finders(db, {
  // The link is the permission, until it is accepted. Then it opens only for whoever accepted it.
  invite: async () => ({ OR: [{ acceptedBy: null }, { acceptedBy: await userId() }] }),
  org: { public: ["slug"] },
});

export const invites = signedResource("/invite/[token]", Invite, {
  ...find.invite({ include: { org: { select: { slug: true } } } }),
  secrets: () => [process.env.LINK_SECRET],
  purpose: "join",
  expiresIn: "7d",
  state: (invite) => invite.sentAt,
});
