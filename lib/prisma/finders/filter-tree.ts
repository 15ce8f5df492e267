import { asFields, own, type Fields } from "../../core/fields.ts";
import type { RelationDescription } from "../../model/schema-description.ts";
import { UNDER_MANY } from "../../routes/nest.ts";
import type { Delegate } from "../client/delegate.ts";
import type { Table } from "../table/table.ts";
import { anyColumn, narrowed, noRow } from "../table/where.ts";

/**
 * Conditions on a model and on its to-one relations. A URL and a rule both lead up the same
 * relations, and as trees they can be merged, so that the statement joins each table once.
 */
export interface FilterTree {
  readonly conditions: readonly Fields[];
  readonly relations: ReadonlyMap<string, FilterTree>;
}

export const EVERY_ROW: FilterTree = { conditions: [], relations: /* @__PURE__ */ new Map() };

export function matching(...conditions: Fields[]): FilterTree {
  return { ...EVERY_ROW, conditions: conditions.filter((one) => Object.keys(one).length > 0) };
}

/** The rows whose relations, one after another, lead into the tree. */
export function leadingTo(through: readonly string[], tree: FilterTree): FilterTree {
  return through.reduceRight(
    (inner: FilterTree, name) => ({ conditions: [], relations: new Map([[name, inner]]) }),
    tree,
  );
}

export function both(a: FilterTree, b: FilterTree): FilterTree {
  const relations = new Map(a.relations);
  for (const [name, tree] of b.relations)
    relations.set(name, both(relations.get(name) ?? EVERY_ROW, tree));
  return { conditions: [...a.conditions, ...b.conditions], relations };
}

/** The rows that are in every one. Null stands for no row. */
export function allOf(...trees: (FilterTree | null)[]): FilterTree | null {
  return trees.every((tree) => tree !== null) ? trees.reduce(both, EVERY_ROW) : null;
}

/** The same rows, with each condition on a to-one relation moved into that relation's branch. */
function branched(table: Table, { conditions, relations }: FilterTree): FilterTree {
  const trees = conditions.flatMap(Object.entries<unknown>).map(([name, value]) => {
    const relation = own(table.relations, name);
    const { is = value, isNot } = asFields(value);
    const isBranch =
      relation && !relation.list && isNot === undefined && Object.keys(asFields(is)).length > 0;
    return isBranch ? leadingTo([name], matching(asFields(is))) : matching({ [name]: value });
  });
  return trees.reduce(both, { conditions: [], relations });
}

export function filterOf(table: Table, tree: FilterTree): Fields {
  // On MongoDB, Prisma's second join of one relation overwrites its first.
  const { conditions, relations } =
    table.schema.provider === "mongodb" ? branched(table, tree) : tree;
  const ofRelations = [...relations].flatMap(([name, branch]) => {
    const { model, nullable } = toOneRelation(table, name);
    const filter = filterOf(table.related(model), branch);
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
  const columns = Object.values(toOneRelation(table, name).foreignKey ?? {});
  return columns.length > 1 && table.schema.provider !== "mongodb" ? columns : undefined;
}

/** The condition that an optional relation leads to a row, or to none. One null column is enough for none. */
export function leadsToRow(table: Table, name: string, hasRow: boolean): Fields {
  if (splitKeyOf(table, name)) return hasRow ? { is: {} } : { isNot: {} };
  return hasRow ? { isNot: null } : { is: null };
}

/** A `where` for the tree, or for no row if it is null, that no extension can widen. */
export function whereOf(model: Delegate, table: Table, tree: FilterTree | null): Fields {
  return tree ? narrowed(model, undefined, filterOf(table, tree)) : noRow([anyColumn(table)]);
}

export function toOneRelation(table: Table, name: string): RelationDescription {
  const relation = own(table.relations, name);
  if (relation && !relation.list) return relation;
  const known = Object.keys(table.relations).filter((one) => !table.relations[one]?.list);
  throw new TypeError(
    `${table.name}: "${name}" is not one of its to-one relations, which are: ${known.join(", ") || "none"}.${relation ? ` ${UNDER_MANY}` : ""}`,
  );
}

export function tableAt(table: Table, through: readonly string[]): Table {
  return through.reduce((from, name) => from.related(toOneRelation(from, name).model), table);
}
