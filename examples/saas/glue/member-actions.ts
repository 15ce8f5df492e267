"use server";

import { z } from "zod";
import { Role } from "@/generated/prisma/client";
import { isOwner } from "@/lib/session";
import { members } from "./resources";

export const setRole = members.mutation(
  {
    // An owner can't change their own role, so an org keeps one.
    authorize: (member, { viewer }) => member.userId !== viewer.id && isOwner(member.orgId),
    input: z.object({ role: z.enum(Role) }),
  },
  (member, data) => members.update(member, data),
);

export const remove = members.bulkMutation(
  {
    authorize: (member) => member.role !== "OWNER" && isOwner(member.orgId),
    skip: ["not-found", "forbidden"],
    reply: ({ count }: { count: number }) => count,
  },
  (rows) => members.deleteMany(rows, { where: { role: { not: "OWNER" } } }),
);
