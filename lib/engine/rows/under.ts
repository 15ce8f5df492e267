import { describe } from "../../core/errors.ts";
import { asFields, own, type Fields } from "../../core/fields.ts";
import { refuseOtherOrigin } from "../../finder/origins.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import type { Store } from "../../store/store.ts";
import type { Table } from "../../store/table/table.ts";
import { foreignKeysOf } from "../../store/table/unique-keys.ts";
import type { Visit } from "../visit.ts";
import { equalToValues } from "./address.ts";
import { storedFields } from "./hidden-keys.ts";

/** For each row in a call's `under`, the values of the foreign key that leads to it. */
export function keysOfParents(store: Store, table: Table, under: unknown): Fields[] {
  return Object.entries(asFields(under)).map(([name, parent]) => {
    const refuse = (problem: string) => new TypeError(`${table.name}: \`under\` ${problem}.`);
    const { model = name, foreignKey } = own(table.relations, name) ?? {};
    const known = foreignKeysOf(table).map(({ relation }) => relation);
    if (!foreignKey) throw refuse(`names "${name}". It takes: ${known.join(", ") || "none"}`);
    if (typeof parent !== "object" || !parent)
      throw refuse(`has ${describe(parent)} for "${name}". Pass a row of ${model}`);
    refuseOtherOrigin(model, parent);

    const key = storedFields(store, asFields(parent), Object.keys(foreignKey));
    const missing = Object.keys(foreignKey).find((field) => key[field] == null);
    if (missing) throw refuse(`needs ${name}.${missing}. Check the row's \`select\``);
    return Object.fromEntries(
      Object.entries(foreignKey).map(([there, column]) => [column, key[there]]),
    );
  });
}

/** The rows of those parents. */
export function byParents({ store, table }: Visit, under: unknown): Filter {
  return allOf(...keysOfParents(store, table, under).map((key) => equalToValues(table, key)));
}
