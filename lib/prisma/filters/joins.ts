import { present } from "../../core/errors.ts";
import { asFields, own, type Fields } from "../../core/fields.ts";
import type { Table } from "../../store/table/table.ts";

/**
 * Prisma filters on a model and on its to-one relations. A URL and a rule both lead up the same
 * relations, and in this form they can be merged, so that the statement joins each table once.
 */
export interface Joins {
  readonly conditions: readonly Fields[];
  readonly relations: ReadonlyMap<string, Joins>;
}

export const EVERY_ROW: Joins = { conditions: [], relations: /* @__PURE__ */ new Map() };

export function matching(condition: Fields): Joins {
  return Object.keys(condition).length ? { ...EVERY_ROW, conditions: [condition] } : EVERY_ROW;
}

export function joiningTo(name: string, inside: Joins): Joins {
  return { conditions: [], relations: new Map([[name, inside]]) };
}

export function merged(a: Joins, b: Joins): Joins {
  const relations = new Map(a.relations);
  for (const [name, inside] of b.relations)
    relations.set(name, merged(relations.get(name) ?? EVERY_ROW, inside));
  return { conditions: [...a.conditions, ...b.conditions], relations };
}

/** The same rows, with each condition on a to-one relation moved into that relation's branch. */
function branched(table: Table, { conditions, relations }: Joins): Joins {
  const parts = conditions.flatMap(Object.entries<unknown>).map(([name, value]) => {
    const relation = own(table.relations, name);
    const { is = value, isNot } = asFields(value);
    const isBranch =
      relation && !relation.list && isNot === undefined && Object.keys(asFields(is)).length > 0;
    return isBranch ? joiningTo(name, matching(asFields(is))) : matching({ [name]: value });
  });
  return parts.reduce(merged, { conditions: [], relations });
}

export function flattened(table: Table, joins: Joins): Fields {
  // On MongoDB, Prisma's second join of one relation overwrites its first.
  const { conditions, relations } =
    table.schema.provider === "mongodb" ? branched(table, joins) : joins;
  const ofRelations = [...relations].flatMap(([name, branch]) => {
    const { model, nullable } = present(own(table.relations, name));
    const filter = flattened(table.related(model), branch);
    // In this order, since MongoDB fails on a filter that looks inside a missing row.
    const condition = {
      ...(nullable && leadsToRow(table, name, true)),
      ...(Object.keys(filter).length > 0 && { is: filter }),
    };
    return Object.keys(condition).length ? { [name]: condition } : [];
  });
  const all = [...conditions, ...ofRelations];
  return all.length > 1 ? { AND: all } : (all[0] ?? {});
}

/** The columns of a relation's foreign key, if Prisma takes `is: null` to mean that all of several are null. */
export function splitKeyOf(table: Table, name: string): string[] | undefined {
  const columns = Object.values(own(table.relations, name)?.foreignKey ?? {});
  return columns.length > 1 && table.schema.provider !== "mongodb" ? columns : undefined;
}

/** The condition that an optional relation leads to a row, or to none. One null column is enough for none. */
export function leadsToRow(table: Table, name: string, hasRow: boolean): Fields {
  if (splitKeyOf(table, name)) return hasRow ? { is: {} } : { isNot: {} };
  return hasRow ? { isNot: null } : { is: null };
}
