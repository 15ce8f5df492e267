import type { SchemaIssue } from "../core/standard-schema.ts";
import { pathOf } from "./field-errors.ts";
import type { FieldMap } from "./fields.ts";
import {
  idOf,
  isNestedName,
  MAX_NAME_DEPTH,
  nest,
  type Nesting,
  type NestingOptions,
} from "./nested.ts";
import { shapeOf } from "./schema-shape.ts";

/** What came of validating one reading of the names. */
export interface Attempt {
  readonly nesting: Nesting;
  readonly issues?: readonly SchemaIssue[] | undefined;
  /** Whether the schema looked for a field of this name, and did not find it. */
  lookedFor?(this: void, name: string): boolean;
}

// Each level may take one round to try a record, and one to go back to the list.
const MAX_ROUNDS = 2 * MAX_NAME_DEPTH + 1;

/**
 * Validates the reading of a form's names that fits the schema. `qty[17]` may be a list's item or a
 * record's key, and `a.b` may be one field's whole name. Where the schema's shape doesn't say, the
 * names are nested and numbers make lists, and what the schema objects to is read the other way.
 */
export async function fitToSchema<Outcome extends Attempt>(
  flat: FieldMap,
  options: Omit<NestingOptions, "records">,
  attempt: (nesting: Nesting) => Promise<Outcome>,
): Promise<Outcome> {
  const nestedNames = [...flat.keys()].filter(isNestedName);
  const shape = shapeOf(options.schema);
  const literals = new Set([...options.literals, ...nestedNames.filter(shape.declares)]);
  const records = new Set<string>();
  const tried = new Set<string>();

  for (let round = 1; ; round++) {
    const outcome = await attempt(nest(flat, { ...options, literals, records }));
    const { nesting, issues = [], lookedFor } = outcome;
    const places = issues.map((issue) => nesting.placeOf(pathOf(issue)));

    const asLiteral = nestedNames.filter((name) => !literals.has(name) && lookedFor?.(name));
    const asRecord = places.flatMap(({ guessedList: id }) => (id && !tried.has(id) ? id : []));
    const asList = places.map(({ steps }) => idOf(steps)).filter((id) => records.has(id));
    if (round === MAX_ROUNDS || !(asLiteral.length || asRecord.length || asList.length))
      return outcome;

    for (const name of asLiteral) literals.add(name);
    for (const id of asList) records.delete(id);
    for (const id of asRecord) {
      records.add(id);
      tried.add(id);
    }
  }
}
