"use server";

import { refresh } from "next/cache";
import { redirect } from "next/navigation";
import { z } from "zod";
import { Role } from "@/generated/prisma/client";
import { db } from "@/lib/db";
import { isOwner } from "@/lib/session";
import { members } from "./resources";
import { membersRoute } from "./routes";

const anyRole = z.enum(Role, "Choose a role.");
const fromPage = z.object({ shownOrg: z.string() });

/** A tab that was opened before its org was renamed would be refreshed into a 404. */
function followRename(org: { slug: string } | undefined, shownOrg: string) {
  if (org && org.slug !== shownOrg) redirect(membersRoute.path(org));
}

export const setRole = members.mutation(
  {
    // An owner can't change their own role, so an org keeps one.
    authorize: (member, { viewer }) => member.userId !== viewer.id && isOwner(member.orgId),
    input: fromPage.extend({ role: anyRole, shownRole: anyRole }),
  },
  async (member, { role, shownRole, shownOrg }) => {
    refresh(); // also after a conflict, to show the role that is stored
    // Any other role is someone else's edit. The new one is there if this form was sent twice.
    await members.update(member, { role }, { where: { role: { in: [shownRole, role] } } });
    followRename(member.org, shownOrg);
  },
);

export const remove = members.bulkMutation(
  {
    authorize: (member) => isOwner(member.orgId),
    input: fromPage,
    skip: ["not-found"],
    reply: (userIds: { removed: string[]; kept: string[] }) => userIds,
  },
  async (rows, { shownOrg }) => {
    await members.deleteMany(rows, { where: { role: { not: "OWNER" } } });
    followRename(rows[0]?.org, shownOrg);
    const keys = rows.map(({ orgId, userId }) => ({ orgId, userId }));
    const owners = await db.membership.findMany({ where: { OR: keys } });
    const kept = owners.map(({ userId }) => userId);
    return { removed: rows.map(({ userId }) => userId).filter((id) => !kept.includes(id)), kept };
  },
);
