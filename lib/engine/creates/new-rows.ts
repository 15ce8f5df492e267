import { describe } from "../../core/errors.ts";
import { asFields, mapValues, own, pickFields, type Fields } from "../../core/fields.ts";
import type { CreateRequest } from "../../finder/finder-types.ts";
import { refuseOtherOrigin } from "../../finder/origins.ts";
import { atIndex, WriteError } from "../../finder/write-error.ts";
import type { Store } from "../../store/store.ts";
import { withCreateRules } from "../../store/table/cleaned-data.ts";
import { knownDefaults, type Table } from "../../store/table/table.ts";
import { foreignKeysOf } from "../../store/table/unique-keys.ts";
import { storedFields } from "../rows/hidden-keys.ts";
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

function foreignKeysFrom(
  store: Store,
  table: Table,
  under: Readonly<Record<string, Fields>>,
): Fields {
  const values: Fields = {};
  for (const [name, parent] of Object.entries(under)) {
    const refuse = (problem: string) => new TypeError(`${table.name}: \`under\` ${problem}.`);
    const { model = name, foreignKey } = own(table.relations, name) ?? {};
    const known = foreignKeysOf(table).map(({ relation }) => relation);
    if (!foreignKey) throw refuse(`names "${name}". It takes: ${known.join(", ") || "none"}`);
    if (typeof parent !== "object" || !parent)
      throw refuse(`has ${describe(parent)} for "${name}". Pass a row of ${model}`);
    refuseOtherOrigin(model, parent);

    const key = storedFields(store, parent, Object.keys(foreignKey));
    const missing = Object.keys(foreignKey).find((field) => key[field] == null);
    if (missing) throw refuse(`needs ${name}.${missing}. Check the row's \`select\``);
    const held = Object.fromEntries(
      Object.entries(foreignKey).map(([there, column]) => [column, key[there]]),
    );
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
