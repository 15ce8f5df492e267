import { asFields, mapValues, own, pickFields, type Fields } from "../core/fields.ts";
import { patternError } from "./pattern.ts";
import type { Plan } from "./plan.ts";

/** The fields that a row must come with, whatever else is selected. */
export interface Needs {
  /** The row's own. */
  readonly fields: readonly string[];
  /** The same for its to-one relations. */
  readonly relations: Readonly<Record<string, Needs>>;
}

const NOTHING: Needs = { fields: [], relations: {} };

/** The need for these fields. A dotted one, such as `"org.slug"`, is a relation's. */
export function needing(paths: readonly string[]): Needs {
  return paths.reduce((needs, path) => {
    const names = path.split(".");
    return bothNeeds(needs, along(names.slice(0, -1), { ...NOTHING, fields: names.slice(-1) }));
  }, NOTHING);
}

export function bothNeeds(a: Needs, b: Needs): Needs {
  return {
    fields: [...new Set([...a.fields, ...b.fields])],
    relations: {
      ...a.relations,
      ...mapValues(b.relations, (needs, name) =>
        bothNeeds(own(a.relations, name) ?? NOTHING, needs),
      ),
    },
  };
}

/** The same needs, of the row that these relations lead to. */
export function along(through: readonly string[], needs: Needs): Needs {
  return through.reduceRight(
    (inner, name) => ({ ...NOTHING, relations: { [name]: inner } }),
    needs,
  );
}

/** Rows are read with only the fields that a route names, and there is no telling which a function reads. */
export function requireNeeds(plan: Plan, role: "is a parent" | "has a finder"): void {
  const { needs, title } = plan.options;
  const segment = plan.ownSegments.find(
    ({ fromRow, own, isOutside }) => fromRow ?? (own && !isOutside),
  );
  if (needs || (!segment && typeof title !== "function")) return;
  throw patternError(
    plan.pattern,
    `this route ${role}, so it must list the fields of ${plan.identity.name} that the function for ${segment ? `[${segment.name}]` : "its title"} reads. Add them to its options, as in needs: ["name"], or needs: [] if it reads only the key.`,
  );
}

/** What a row must be read with for its path to be written. */
export function needsOf(plan: Plan): Needs {
  const { title, needs = [] } = plan.options;
  const fields = Object.keys({ ...plan.urlParts, ...plan.queryParts });
  const ofRow = needing([...fields, ...(typeof title === "string" ? [title] : []), ...needs]);
  if (!plan.parent) return ofRow;

  const above = needsOf(plan.parent.plan);
  const held = Object.entries(plan.parent.fields).filter(([, there]) =>
    above.fields.includes(there),
  );
  const isForeignKeyEnough =
    !Object.keys(above.relations).length && held.length === new Set(above.fields).size;
  return bothNeeds(
    ofRow,
    isForeignKeyEnough ? needing(held.map(([field]) => field)) : along(plan.parent.through, above),
  );
}

/** The Prisma `include` that reads those relations, and no more of them than is needed. */
export function includeFor({ relations }: Needs): Fields {
  return mapValues(relations, (needs) => {
    const fields = Object.fromEntries(needs.fields.map((field) => [field, true]));
    return { select: { ...fields, ...includeFor(needs) } };
  });
}

/** What is needed of the row that these relations lead to. */
export function needsAt(needs: Needs, through: readonly string[]): Needs {
  return through.reduce((from, name) => own(from.relations, name) ?? NOTHING, needs);
}

/** The rest, once that row is known. */
export function needsBesides(needs: Needs, [name = "", ...further]: readonly string[]): Needs {
  const { [name]: inner, ...relations } = needs.relations;
  const rest = inner && further.length > 0 && needsBesides(inner, further);
  return {
    ...needs,
    relations: rest && !isNothing(rest) ? { ...relations, [name]: rest } : relations,
  };
}

export function isNothing({ fields, relations }: Needs): boolean {
  return !fields.length && !Object.keys(relations).length;
}

/** Only what is needed of a row. Undefined if it lacks some of that. */
export function neededOf(row: unknown, needs: Needs): Fields | undefined {
  const needed = {
    ...pickFields(asFields(row), needs.fields),
    ...mapValues(needs.relations, (inner, name) => neededOf(asFields(row)[name], inner)),
  };
  return Object.values(needed).includes(undefined) ? undefined : needed;
}
