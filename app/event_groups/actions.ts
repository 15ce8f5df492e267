"use server";

import { db } from "@/db";
import { eventGroups, groups } from "@/resources";
import { isEditor } from "@/session";

export const markReviewed = groups.action({ authorize: isEditor }, async (group) => {
  await db.event.updateMany({ where: eventGroups.where(group), data: { reviewed: true } });
  groups.revalidate(group);
});
