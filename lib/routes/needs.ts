import { mapValues, type Fields } from "../core/fields.ts";
import type { Needs } from "./finder-types.ts";
import type { Plan } from "./plan.ts";

/** What a row must be read with for its path to be written. */
export function needsOf(plan: Plan): Needs {
  const isWhole = plan.ownSegments.some(
    ({ title, fromRow, own, isOutside }) => title ?? fromRow ?? (own && !isOutside),
  );
  const fields = Object.keys({ ...plan.urlParts, ...plan.queryParts });
  if (!plan.parent) return { fields, isWhole, relations: {} };

  const above = needsOf(plan.parent.plan);
  const held = Object.entries(plan.parent.fields).filter(([, there]) =>
    above.fields.includes(there),
  );
  const isForeignKeyEnough =
    !above.isWhole &&
    !Object.keys(above.relations).length &&
    held.length === new Set(above.fields).size;
  if (isForeignKeyEnough)
    return { fields: [...fields, ...held.map(([field]) => field)], isWhole, relations: {} };
  const { relations } = plan.parent.through.reduceRight(
    (inner: Needs, name) => ({ fields: [], isWhole: false, relations: { [name]: inner } }),
    above,
  );
  return { fields, isWhole, relations };
}

/** The Prisma `include` that reads those relations, and no more of them than is needed. */
export function includeFor({ relations }: Needs): Fields {
  return mapValues(relations, (needs) => {
    if (needs.isWhole) return { include: includeFor(needs) };
    const fields = Object.fromEntries(needs.fields.map((field) => [field, true]));
    return { select: { ...fields, ...includeFor(needs) } };
  });
}
