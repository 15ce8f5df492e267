import { asFields, isPlainObject, pickFields, type Fields } from "../../../core/fields.ts";
import { WriteError } from "../../../resource/write-error.ts";
import { lacksSavepoints } from "../../client/delegate.ts";
import { isDangling, isTakenKey } from "../../client/failures.ts";
import { wouldMatch } from "../../writes/would-match.ts";
import { allOf, filterOf, matching } from "../filter-tree.ts";
import { keyFieldsOf } from "../hidden-keys.ts";
import type { Change } from "../history/ledger.ts";
import { parentsOf } from "../parents.ts";
import { hasRule, inheritsThrough } from "../rules.ts";
import { foreignKeysOf } from "./data.ts";
import { columnsRead, conditionsOf } from "./guard.ts";
import type { Write } from "./write.ts";

/** What an update must not do. Checking only the parents misses a plain rule, and checking only the row leaks taken keys. */
export async function checksOf(write: Write, changes: readonly Change[], values: Fields) {
  const { access, table, request } = write;
  const changed = [...new Set(changes.flatMap((change) => change.changed))];
  const among = (fields: readonly string[]) => changed.filter((field) => fields.includes(field));
  const invalid = (fields: readonly string[]) => new WriteError(table.name, "invalid", fields);
  const rule = request.mayLeave ? matching() : await access.visible(table);
  const ruleFilter = rule ? filterOf(table, rule) : {};
  const ruled = among(columnsRead(table, ruleFilter));

  const scoped = among(Object.keys(access.context.scope ?? {}));
  if (scoped.length) throw invalid(scoped);

  if (ruled.length && lacksSavepoints(write.model))
    throw new Error(
      `${table.name}: this write changes a column that the rule reads, and this Prisma can't undo one write inside your transaction. Nothing was written. Make it without \`tx\`, or pass \`mayLeave\`.`,
    );

  for (const { relation, model, fields } of foreignKeysOf(table)) {
    const moved = changes.flatMap(({ after, changed }) =>
      fields.some((one) => changed.includes(one)) && fields.every((one) => after[one] !== null)
        ? [after]
        : [],
    );
    if (!moved.length) continue;
    const parent = table.related(model);
    const isInherited = inheritsThrough(access.setup.rules, table).includes(relation);
    // The rule's own word on the parent must hold before the move, which might otherwise make it true.
    const stated = isInherited ? [] : conditionsOn(relation, ruleFilter);
    const isEnforced = !table.schema.emulatesRelations && table.schema.provider !== "mongodb";
    if (isEnforced && !stated.length && !hasRule(access.setup.rules, parent)) continue;
    const allowed = allOf(
      await access.visible(parent, isInherited ? "write" : "read"),
      matching(...stated),
    );
    if (!(await parentsOf(access, table, relation, moved, { among: allowed })).every(Boolean))
      throw invalid(among(fields));
  }

  return {
    /** What the rows must still match after the write, if it changes a column that the rule reads. */
    after: ruled.length ? { rule, refusal: () => invalid(ruled) } : undefined,

    /** A key that is taken or missing outside the rule is nobody's business. */
    meaningOf(this: void, error: unknown): never {
      const leaves =
        ruled.length > 0 && wouldMatch(table, ruleFilter, pickFields(values, ruled)) === false;
      if (leaves && (isTakenKey(error) || isDangling(error))) throw invalid(ruled);
      const joining = among(foreignKeysOf(table).flatMap(({ fields }) => fields));
      const isRekey = among(keyFieldsOf(table)).some((field) => !joining.includes(field));
      throw isDangling(error) && joining.length && !isRekey ? invalid(joining) : error;
    },
  };
}

/** The filters that a rule demands of a to-one relation. */
function conditionsOn(relation: string, filter: Fields): Fields[] {
  return conditionsOf(filter).flatMap(({ [relation]: condition }) => {
    const isWrapped = ["is", "isNot"].some((word) => word in asFields(condition));
    const inner = isWrapped ? asFields(condition).is : condition;
    return isPlainObject(inner) && Object.keys(inner).length ? [inner] : [];
  });
}
