import { own, type Fields } from "../../core/fields.ts";
import type { RelationDescription } from "../../model/schema-description.ts";
import type { Delegate } from "../client/delegate.ts";
import type { Table } from "../model/table.ts";
import { anyColumn, narrowed, noRow } from "../model/where.ts";

/**
 * Conditions on a model and on its to-one relations. A URL and a rule both lead up the same
 * relations, and as trees they can be merged, so that the statement joins each table once.
 */
export interface Scope {
  readonly conditions: readonly Fields[];
  readonly relations: ReadonlyMap<string, Scope>;
}

export const EVERY_ROW: Scope = { conditions: [], relations: /* @__PURE__ */ new Map() };

export function matching(...conditions: Fields[]): Scope {
  return { ...EVERY_ROW, conditions: conditions.filter((one) => Object.keys(one).length > 0) };
}

/** The rows whose relations, one after another, lead into the scope. */
export function leadingTo(through: readonly string[], scope: Scope): Scope {
  return through.reduceRight(
    (inner: Scope, name) => ({ conditions: [], relations: new Map([[name, inner]]) }),
    scope,
  );
}

export function both(a: Scope, b: Scope): Scope {
  const relations = new Map(a.relations);
  for (const [name, scope] of b.relations)
    relations.set(name, both(relations.get(name) ?? EVERY_ROW, scope));
  return { conditions: [...a.conditions, ...b.conditions], relations };
}

export function filterOf(table: Table, { conditions, relations }: Scope): Fields {
  const ofRelations = [...relations].flatMap(([name, scope]) => {
    const { model, nullable, foreignKey } = toOneRelation(table, name);
    const filter = filterOf(table.related(model), scope);
    const mayBeNull =
      nullable ??
      (!foreignKey || Object.values(foreignKey).some((field) => table.columns[field]?.nullable));
    const condition = {
      ...(Object.keys(filter).length > 0 && { is: filter }),
      ...(mayBeNull && { isNot: null }),
    };
    return Object.keys(condition).length ? { [name]: condition } : [];
  });
  const all = [...conditions, ...ofRelations];
  return all.length > 1 ? { AND: all } : (all[0] ?? {});
}

/** A `where` for the scope, or for no row if it is null, that no extension can widen. */
export function whereOf(model: Delegate, table: Table, scope: Scope | null): Fields {
  return scope ? narrowed(model, undefined, filterOf(table, scope)) : noRow([anyColumn(table)]);
}

export function toOneRelation(table: Table, name: string): RelationDescription {
  const relation = own(table.relations, name);
  if (relation && !relation.list) return relation;
  const known = Object.keys(table.relations).filter((one) => !table.relations[one]?.list);
  throw new TypeError(
    `${table.name}: "${name}" is not one of its to-one relations, which are: ${known.join(", ") || "none"}.`,
  );
}

export function tableAt(table: Table, through: readonly string[]): Table {
  return through.reduce((from, name) => from.related(toOneRelation(from, name).model), table);
}
