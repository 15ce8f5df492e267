import type { Fields } from "../../core/fields.ts";
import { lazy } from "../client/promises.ts";
import type { Call } from "../model/call.ts";
import { readKey, type Key } from "../model/keys.ts";
import { uniqueWhere } from "../model/where.ts";
import { notFound, unlessForeignText } from "../reads/find.ts";
import { isDirect, whereOfRow } from "./anchor.ts";
import { keepingKey } from "./rekey.ts";

export function updateOne(call: Call, source: unknown) {
  const { rekey, ...args } = call.args;
  const key = readKey(call.lookup, source, args.where);
  const data = rekey === true || !key ? args.data : keepingKey(call.lookup, [key], args.data);
  return writeOne(call, key, (where) => call.model.update({ ...args, data, where }));
}

export function deleteOne(call: Call, source: unknown) {
  const key = readKey(call.lookup, source, call.args.where);
  return writeOne(call, key, (where) => call.model.delete({ ...call.args, where }));
}

function writeOne(call: Call, key: Key | null, write: (where: Fields) => Promise<Fields>) {
  const { model, lookup, args } = call;
  if (!key) return notFound(call);
  if (isDirect(lookup, key)) {
    const statement = write(uniqueWhere(model, lookup, key, args.where));
    return unlessForeignText(lookup, [key], statement, () => notFound(call));
  }
  return lazy(model.$name, async () => {
    const where = await whereOfRow(call, key);
    return where ? write(where) : notFound(call);
  });
}
