import { asFields, mapValues, pickFields, type Fields } from "../../core/fields.ts";
import type { CreateRequest } from "../../finder/finder-types.ts";
import { atIndex, WriteError } from "../../finder/write-error.ts";
import type { Store } from "../../store/store.ts";
import { withCreateRules } from "../../store/table/cleaned-data.ts";
import { knownDefaults, type Table } from "../../store/table/table.ts";
import { keysOfParents } from "../rows/under.ts";
import type { Visit } from "../visit.ts";
import { changeOf } from "../writes/changes.ts";
import { inOneForm, plainData, valuesFrom } from "../writes/data.ts";

/** A row that a call would create. */
export interface NewRow {
  /** Its position in a bulk call. */
  readonly index: number | undefined;
  /** The columns that the app, `under` and `scope` have given. */
  readonly stated: Fields;
  /** What is sent: the same once the attribute rules have run, with their defaults. */
  readonly values: Fields;
  /** The same with the schema's defaults. It lacks a column that only the database can fill. */
  readonly proposed: Fields;
}

/** A function that reads the data of each of a call's rows. */
export function readerOfNew({ store, table }: Visit, { under = {} }: CreateRequest) {
  const fromParents = foreignKeysFrom(store, table, under);
  const defaults = knownDefaults(table);

  return (given: Fields, index?: number): NewRow =>
    atIndex(table.name, index, () => {
      const plain = plainData(table, { ...store.dataOf(table, given), $identity: undefined });
      refuseContradiction(table, plain, fromParents);
      const stated = { ...plain, ...fromParents };
      const values = underAttributes(table, () =>
        valuesFrom(table, withCreateRules(table, stated)),
      );
      return { index, stated, values, proposed: { ...defaults, ...values } };
    });
}

function foreignKeysFrom(store: Store, table: Table, under: unknown): Fields {
  const values: Fields = {};
  for (const held of keysOfParents(store, table, under)) {
    refuseContradiction(table, values, held);
    Object.assign(values, held);
  }
  return values;
}

function refuseContradiction(table: Table, given: Fields, fixed: Fields): void {
  const shared = Object.keys(fixed).filter((field) => Object.hasOwn(given, field));
  const { changed } = changeOf(
    table,
    fixed,
    mapValues(pickFields(given, shared), (value, field) => inOneForm(table, field, value)),
  );
  if (changed.length)
    throw new WriteError(table.name, "invalid", changed, { code: "outside-rule" });
}

/** Does work that applies the attribute rules, so that their refusal is a `WriteError`. */
export function underAttributes<T>(table: Table, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const { name, fields } = asFields(cause);
    if (name !== "AttributeError" || !Array.isArray(fields)) throw cause;
    throw new WriteError(table.name, "invalid", fields, { cause });
  }
}
