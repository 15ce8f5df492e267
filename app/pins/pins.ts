import { db } from "@/db";
import { toGlobalParam } from "@/routes";

type Pinnable = Parameters<typeof toGlobalParam>[0];

export function addPin(record: Pinnable) {
  return db.pin.upsertByKey([toGlobalParam(record)], { by: "target", create: {}, update: {} });
}

export function removePin(record: Pinnable) {
  return db.pin.deleteMany({ where: { target: toGlobalParam(record) } });
}

/** A global param never follows history, so a pin is moved with its record. */
export function movePin(before: Pinnable, after: Pinnable) {
  return db.pin.updateMany({
    where: { target: toGlobalParam(before) },
    data: { target: toGlobalParam(after) },
  });
}
