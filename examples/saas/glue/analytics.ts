import { day, grouping } from "to-param/prisma";
import { Click } from "@/generated/identities";
import { db } from "@/lib/db";
import { ClickDay } from "./routes";

export const clickDays = grouping(Click, ClickDay, { country: "country", date: day("at") });

export function topClickDays(orgId: string) {
  const where = { orgId, at: { gte: new Date(Date.now() - 90 * 86_400_000) } };
  return clickDays.page(db, { where, orderBy: { count: "desc" }, take: 20 });
}
