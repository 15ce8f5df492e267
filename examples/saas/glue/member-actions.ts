"use server";

import { z } from "zod";
import { Role, type Membership } from "@/generated/prisma/client";
import { isOwner } from "@/lib/session";
import { members } from "./resources";

const authorize = (member: Membership) => member.role !== "OWNER" && isOwner(member.orgId);

export const setRole = members.mutation(
  { authorize, input: z.object({ role: z.enum(Role) }) },
  (member, data) => members.update(member, data),
);
export const remove = members.bulkMutation({ authorize, skip: ["not-found"] }, (rows) =>
  members.deleteMany(rows),
);
