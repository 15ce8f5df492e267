import { own } from "../core/fields.ts";
import type { RelationDescription } from "../model/schema-description.ts";
import { UNDER_MANY } from "../routes/nest.ts";
import { allOf, partsOfAll, type Filter } from "../store/filter.ts";
import type { Table } from "../store/table/table.ts";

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

/** The rows whose relations, one after another, lead to a row that matches. */
export function leadingTo(
  table: Table,
  [name, ...further]: readonly string[],
  filter: Filter,
): Filter {
  if (name === undefined) return filter;
  const { model, nullable } = toOneRelation(table, name);
  const inside = leadingTo(table.related(model), further, filter);
  // A required relation always leads to a row.
  if (inside === false || (inside === true && !nullable)) return inside;
  return { kind: "related", name, filter: inside };
}

const isThrough = (part: Filter, relation: string): part is Extract<Filter, { kind: "related" }> =>
  typeof part === "object" && part.kind === "related" && part.name === relation;

/** What a filter asks of the row that a relation leads to, by way of `leadingTo`. */
export function askedOfRelated(filter: Filter, relation: string): Filter {
  return allOf(...partsOfAll(filter).map((part) => !isThrough(part, relation) || part.filter));
}

/** What it asks besides. */
export function askedBesides(filter: Filter, relation: string): Filter {
  return allOf(...partsOfAll(filter).filter((part) => !isThrough(part, relation)));
}
