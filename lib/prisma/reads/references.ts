import { present } from "../../core/errors.ts";
import { canonicalValue } from "../../core/part.ts";
import { lazy } from "../client/promises.ts";
import type { Call } from "../table/call.ts";
import { checkedList, readKey } from "../table/keys.ts";
import { findEach, keyFromParam } from "./find.ts";

/** The rows that a list column refers to: by their ids, or by their params. */
export function findReferenced(call: Call, references: unknown) {
  const { uniqueKey, args } = call;
  const isSingle = uniqueKey.identity.fields.length === 1;
  const keys = checkedList(uniqueKey.table.name, references).map((reference) =>
    isSingle && canonicalValue(present(uniqueKey.columns[0]).part, reference) !== undefined
      ? readKey(uniqueKey, [reference], args.where)
      : keyFromParam(call, reference),
  );
  return lazy(uniqueKey.table.name, () => findEach(call, keys));
}
