import { asFields, own, pickFields, type Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { pickParts } from "../core/identity.ts";
import { lowerFirst } from "../core/names.ts";
import { factsOf } from "../model/facts.ts";
import { requireNeeds } from "./needs.ts";
import { patternError } from "./pattern.ts";
import type { PlanOptions } from "./plan-options.ts";
import type { Parent, Plan } from "./plan.ts";

export const UNDER_MANY =
  "A row with many parents can't be nested: pass the whole pattern to route(), and check the parent's segment in the finder's `where`.";

export function parentFor(
  plan: Plan,
  suffix: string,
  identity: AnyIdentity,
  { through, fields }: PlanOptions,
): Parent {
  const refuse = (problem: string) => patternError(plan.pattern + suffix, problem);
  const above = plan.identity.name;
  if (plan.options.scope?.length || Object.keys(plan.queryParts).length) {
    throw refuse(
      `the path doesn't hold the whole key of ${above}, so nothing can be nested under it.`,
    );
  }
  requireNeeds(plan, "is a parent");
  const facts = factsOf(identity);
  // Only its finder knows a hand-made identity's relations, and its fields outside the key.
  if (through && !facts) return { plan, fields: fields ?? {}, through: through.split(".") };
  if (fields) {
    pickParts(identity.name, identity.parts, Object.keys(fields));
    return { plan, fields, through: (through ?? lowerFirst(above)).split(".") };
  }

  if (!facts) {
    throw refuse(
      `${identity.name} has no generated foreign keys. Say which of its \`fields\` hold those of ${above}, or \`through\` which relation.`,
    );
  }
  const { models, parents: foreignKeys } = facts;
  const direct = Object.keys(models).filter((name) => models[name] === above);
  const way = through?.split(".") ?? direct;
  if (!through && direct.length !== 1) {
    const choice = direct.length
      ? `Choose ${direct.join(" or ")} with \`through\`.`
      : `If to-one relations lead there, name them with \`through\`. ${UNDER_MANY}`;
    throw refuse(
      `${identity.name} has ${direct.length || "no"} foreign keys to ${above}. ${choice}`,
    );
  }
  // Past one relation, the parent no longer decides which row the foreign key names.
  const reached = own(models, way.join("."));
  if (reached && reached !== above)
    throw refuse(`"${through}" leads to ${reached}, and not to ${above}.`);
  const held = Object.entries(own(foreignKeys, way.join(".")) ?? {}).map(([target, column]) => [
    column,
    target,
  ]);
  return { plan, through: way, fields: Object.fromEntries(held) };
}

/** What is known of a row's parent: its relation if that was included, and its foreign key. */
export function parentOfRow({ through, fields }: Parent, row: Fields): Fields {
  const related = through.reduce((from, name) => asFields(from[name]), row);
  const copied = Object.entries(fields).flatMap(([field, there]) =>
    row[field] == null ? [] : [[there, row[field]]],
  );
  // In a handler's rows, what only the path needs is not enumerable.
  const read = pickFields(related, Object.getOwnPropertyNames(related));
  return { ...Object.fromEntries(copied), ...read };
}
