"use server";

import { z } from "zod";
import { db } from "@/db";
import { eventGroups } from "@/groupings";
import { groups } from "@/resources";
import { isEditor } from "@/session";

// An event that has come in since the page was shown has a higher id, and stays open.
const input = z.object({ lastShown: z.coerce.number().int() });

export const markReviewed = groups.mutation(
  { authorize: isEditor, input },
  (group, { lastShown }) =>
    db.event.updateMany({
      where: { AND: [eventGroups.where(group), { id: { lte: lastShown } }] },
      data: { reviewed: true },
    }),
);
