"use server";

import { revalidatePath } from "next/cache";
import { db } from "@/db";
import { groups, productsByUid } from "@/resources";
import { toGlobalParam } from "@/routes";
import { canEdit, isEditor } from "@/session";

async function setPinned(record: Parameters<typeof toGlobalParam>[0], form: FormData) {
  const target = toGlobalParam(record);
  if (form.has("unpin")) await db.pin.deleteMany({ where: { target } });
  else await db.pin.upsertByKey({ target }, { by: "target", create: {}, update: {} });
  revalidatePath("/pins");
}

export const pinProduct = productsByUid.action({ authorize: canEdit }, setPinned);
export const pinGroup = groups.action({ authorize: isEditor }, setPinned);
