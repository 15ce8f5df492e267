import { db } from "@/db";
import { toGlobalParam } from "@/routes";

type Client = Pick<typeof db, "pin">;
type Pinnable = Parameters<typeof toGlobalParam>[0];

export function addPin(record: Pinnable) {
  return db.pin.upsertByKey([toGlobalParam(record)], { by: "target", create: {}, update: {} });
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
