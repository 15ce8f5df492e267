import { present } from "../../core/errors.ts";
import { canonicalValue } from "../../core/part.ts";
import { checkedList } from "../../store/table/keys.ts";
import { lazy } from "../private/promises.ts";
import { keyInCall, type KeyCall } from "../table/call.ts";
import { findEach, keyFromParam } from "./find.ts";

/** The rows that a list column refers to: by their ids, or by their params. */
export function findReferenced(call: KeyCall, references: unknown) {
  const { uniqueKey } = call;
  const isSingle = uniqueKey.identity.fields.length === 1;
  const keys = checkedList(uniqueKey.table.name, references).map((reference) =>
    isSingle && canonicalValue(present(uniqueKey.columns[0]).part, reference) !== undefined
      ? keyInCall(call, [reference])
      : keyFromParam(call, reference),
  );
  return lazy(uniqueKey.table.name, () => findEach(call, keys));
}
