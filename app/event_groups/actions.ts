"use server";

import { db } from "@/db";
import { eventGroups } from "@/groupings";
import { groups } from "@/resources";
import { isEditor } from "@/session";

export const markReviewed = groups.mutation({ authorize: isEditor }, (group) =>
  db.event.updateMany({ where: eventGroups.where(group), data: { reviewed: true } }),
);
