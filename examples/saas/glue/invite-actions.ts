"use server";

import { redirect } from "next/navigation";
import { db } from "@/lib/db";
import { userId } from "@/lib/session";
import { invites } from "./invites";
import { workspaceRoute } from "./routes";

export const accept = invites.mutation({}, async (invite) => {
  const key = { orgId: invite.orgId, userId: await userId() };
  await db.$transaction(async (tx) => {
    await invites.update(invite, { usedAt: new Date() }, { mayLeave: true, tx });
    // Whoever is a member already keeps their role.
    await tx.membership.upsertByKey(key, { create: { role: "MEMBER" }, update: {} });
  });
  redirect(workspaceRoute.path(invite.org));
});
