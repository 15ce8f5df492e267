"use server";

import { redirect } from "next/navigation";
import { db } from "@/lib/db";
import { userId } from "@/lib/session";
import { invites } from "./invites";
import { workspaceRoute } from "./routes";

export const accept = invites.mutation({}, async (invite, _, { fail }) => {
  const home = workspaceRoute.path(invite.org);
  // This user has sent the form before, as a double click may.
  if (invite.acceptedBy) redirect(home);

  const key = { orgId: invite.orgId, userId: await userId() };
  if (await db.membership.findByKey(key)) fail({ $form: "You are already a member." });

  await db.$transaction(async (tx) => {
    await invites.update(invite, { acceptedBy: key.userId }, { tx });
    // Both requests of a double click can get this far.
    await tx.membership.upsertByKey(key, { create: { role: "MEMBER" }, update: {} });
  });
  redirect(home);
});
