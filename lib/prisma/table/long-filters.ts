import type { Table } from "../../store/table/table.ts";
import type { Args, Delegate } from "../client/delegate.ts";
import { hasOtherExtensions } from "../private/client-fields.ts";
import { keepsAnd } from "../private/probes.ts";
import { countValues } from "./limits.ts";
import { noneOf, withoutCopies } from "./where.ts";

const READS = ["findFirst", "findMany", "count", "groupBy", "aggregate"] as const;

/**
 * Beside other extensions a filter is stated twice, and a long one may then not fit in a statement.
 * This model's reads state it once in that case, if a probe shows that no extension would drop it.
 */
export function takingLongFilters(model: Delegate, table: Table): Delegate {
  if (!hasOtherExtensions(model)) return model;
  const fitted = (name: (typeof READS)[number]) =>
    function (this: Delegate, args: Args): Promise<unknown> {
      const once =
        countValues(args.where) > table.database.maxParameters * 0.9 &&
        withoutCopies(args.where ?? {});
      if (!once) return Reflect.apply(model[name], this, [args]);
      // Through `this`, which may have been joined to a transaction.
      const send = (where: Args["where"]) => this[name]({ ...args, where });
      return keepsAnd(noneOf(table), send).then((isKept) =>
        isKept ? send(once) : Reflect.apply(model[name], this, [args]),
      );
    };
  const reads = READS.map((name) => [name, { value: fitted(name), configurable: true }]);
  return Object.create(model, Object.fromEntries(reads));
}
