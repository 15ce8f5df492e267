import { own } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import { tableOfRelation } from "../../store/conditions.ts";
import type { Table } from "../../store/table/table.ts";
import { hasRule, inheritsThrough, publicFieldsOf } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";

/** A model, as a read has come to it along relations. */
export interface Reach {
  readonly table: Table;
  /** The relations that lead here, joined by dots. */
  readonly path: string;
  /** Whether every row here is known to meet its rule. */
  readonly isVisible: boolean;
}

/** The model that a read starts at, all of whose rows have met their rule. */
export function startAt(table: Table, path = ""): Reach {
  return { table, path, isVisible: true };
}

/** One relation further. Its rows are known to be visible only if this model's rule inherits through it alone. */
export function follow({ rules }: Visit, { table, path, isVisible }: Reach, name: string): Reach {
  const [only, another] = inheritsThrough(rules, table);
  return {
    table: tableOfRelation(table, { name }),
    path: path ? `${path}.${name}` : name,
    isVisible: isVisible && only === name && another === undefined,
  };
}

/** Whether the finder's `unfiltered` frees these rows from their rule. */
export function isExempt({ options }: Visit, { path }: Pick<Reach, "path">): boolean {
  return options.unfiltered?.includes(path) ?? false;
}

/** Whether anyone may have these fields. To ask for none is to ask whether a row is there, which its rule decides. */
export function arePublic({ rules }: Visit, table: Table, fields: readonly string[]): boolean {
  const open = publicFieldsOf(rules, table);
  const mayBeEmpty = open.length > 0 && !hasRule(rules, table);
  return (fields.length > 0 || mayBeEmpty) && fields.every((field) => open.includes(field));
}

/** The rows that the viewer may see here. A model with no rule is closed. `use` says what was tried. */
export function visibleAt(visit: Visit, { table, path }: Reach, use: string) {
  if (hasRule(visit.rules, table)) return visit.allowedFor(table, "read");
  throw closedModel(visit, table, `"${path}" can't be ${use}`);
}

export function closedModel({ rules }: Visit, table: Table, what: string): TypeError {
  const { name } = table;
  return new TypeError(
    publicFieldsOf(rules, table).length
      ? `${name}'s rule has only \`public\` fields, so ${what}. Add a \`where\` to it, for the rows that the viewer may see whole and choose.`
      : `${name} has no rule, so ${what}. Add one to finders(), as in \`${lowerFirst(name)}: () => ({})\` if everyone may see every row.`,
  );
}

/** Throws for a path that names no relation. */
export function checkUnfiltered({ table: top, options: { unfiltered = [] } }: Visit): void {
  for (const path of unfiltered)
    path.split(".").reduce((table, name) => {
      const relation = own(table.relations, name);
      if (relation) return table.related(relation.model);
      throw new TypeError(
        `${top.name}: \`unfiltered\` names "${path}", and ${table.name} has no relation "${name}". It has: ${Object.keys(table.relations).join(", ") || "none"}.`,
      );
    }, top);
}
