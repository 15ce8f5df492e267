import type { Fields } from "../../core/fields.ts";
import type { Key } from "../../store/table/keys.ts";
import { lazy } from "../private/promises.ts";
import { notFound } from "../reads/find.ts";
import { keyInCall, type KeyCall } from "../table/call.ts";
import { unlessUnfitKey } from "../table/unfit-text.ts";
import { equalTo, uniqueWhere } from "../table/where.ts";
import { isDirect, targetOf } from "./anchor.ts";
import { writeByFilter } from "./by-filter.ts";
import { retried, withOneWinner, type WriteOfOne } from "./races.ts";
import { keepingKey } from "./rekey.ts";

export function updateOne(call: KeyCall, source: unknown) {
  const { rekey, ...args } = call.args;
  const key = keyInCall(call, source);
  const data = rekey === true || !key ? args.data : keepingKey(call.uniqueKey, [key], args.data);
  const update: WriteOfOne = (model, where) => model.update({ ...args, data, where });
  return writeByKey(call, key, update, Boolean(args.where), data ?? {});
}

export function deleteOne(call: KeyCall, source: unknown) {
  const key = keyInCall(call, source);
  return writeByKey(call, key, (model, where) => model.delete({ ...call.args, where }), true);
}

function writeByKey(
  call: KeyCall,
  key: Key | null,
  write: WriteOfOne,
  mayRace: boolean,
  data?: unknown,
) {
  const { model, uniqueKey, args } = call;
  if (!key) return notFound(call);
  const send = (where: Fields) =>
    mayRace
      ? withOneWinner(call, equalTo(uniqueKey.columns, key), where, write)
      : retried(model, (through) => write(through, where));
  if (isDirect(uniqueKey, key)) {
    const statement = send(uniqueWhere(model, uniqueKey, key, args.where));
    return unlessUnfitKey(uniqueKey.table, [key], statement, () => notFound(call));
  }
  return lazy(model.$name, async () => {
    const target = await targetOf(call, key);
    if (!target) return notFound(call);
    return target.isUnique ? send(target.where) : writeByFilter(call, target, data);
  });
}
