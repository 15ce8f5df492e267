import { db } from "@/db";
import { toGlobalParam } from "@/routes";

type Client = Pick<typeof db, "pin">;
type Pinnable = Parameters<typeof toGlobalParam>[0];

export function addPin(record: Pinnable) {
  const target = toGlobalParam(record);
  // With an empty `update`, Prisma reads and then inserts, and one of two requests at once fails.
  return db.pin.upsert({ where: { target }, create: { target }, update: { target } });
}

export function removePin(record: Pinnable, { pin }: Client = db) {
  return pin.deleteMany({ where: { target: toGlobalParam(record) } });
}

/** A global param never follows history, so a pin is moved with its record. */
export function movePin(before: Pinnable, after: Pinnable, { pin }: Client) {
  return pin.updateMany({
    where: { target: toGlobalParam(before) },
    data: { target: toGlobalParam(after) },
  });
}
