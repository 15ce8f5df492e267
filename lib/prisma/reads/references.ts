import { present } from "../../core/errors.ts";
import { canonicalValue } from "../../core/part.ts";
import { lazy } from "../client/promises.ts";
import type { Call } from "../model/call.ts";
import { checkedList, readKey } from "../model/keys.ts";
import { findEach, keyFromParam } from "./find.ts";

/** The rows that a list column refers to: by their ids, or by their params. */
export function findReferenced(call: Call, references: unknown) {
  const { lookup, args } = call;
  const isSingle = lookup.identity.fields.length === 1;
  const keys = checkedList(lookup.table.name, references).map((reference) =>
    isSingle && canonicalValue(present(lookup.columns[0]).part, reference) !== undefined
      ? readKey(lookup, [reference], args.where)
      : keyFromParam(call, reference),
  );
  return lazy(lookup.table.name, () => findEach(call, keys));
}
