import { own } from "../../../core/fields.ts";
import { lowerFirst } from "../../../core/names.ts";
import type { Table } from "../../table/table.ts";
import type { Access } from "../access.ts";
import { hasRule, inheritsThrough, publicFieldsOf } from "../rules.ts";

/** A model, as a read has come to it from the finder's own. */
export interface Reach {
  readonly access: Access;
  readonly table: Table;
  /** The relations that lead here, joined by dots. */
  readonly path: string;
  /** The paths that the finder exempts from their rules. */
  readonly unfiltered: readonly string[];
  /** Whether every row here is known to meet its rule. */
  readonly isVisible: boolean;
}

/** One relation further. Its rows are known to be visible only if this model's rule inherits through it alone. */
export function follow(from: Reach, relation: string): Reach {
  const { access, table, path } = from;
  const [only, another] = inheritsThrough(access.setup.rules, table);
  return {
    ...from,
    table: table.related(own(table.relations, relation)?.model ?? relation),
    path: path ? `${path}.${relation}` : relation,
    isVisible: from.isVisible && only === relation && another === undefined,
  };
}

export function isExempt({ path, unfiltered }: Reach): boolean {
  return unfiltered.includes(path);
}

/** Whether anyone may have these fields. To ask for none is to ask whether a row is there, which its rule decides. */
export function arePublic({ access, table }: Reach, fields: readonly string[]): boolean {
  const { rules } = access.setup;
  const open = publicFieldsOf(rules, table);
  const mayBeEmpty = open.length > 0 && !hasRule(rules, table);
  return (fields.length > 0 || mayBeEmpty) && fields.every((field) => open.includes(field));
}

/** The rows that the viewer may see here. A model with no rule is closed. `use` says what was tried. */
export function visibleAt({ access, table, path }: Reach, use: string) {
  if (hasRule(access.setup.rules, table)) return access.visible(table, "read");
  throw closedModel(table, `"${path}" can't be ${use}`);
}

export function closedModel({ name }: Table, what: string): TypeError {
  return new TypeError(
    `${name} has no rule, so ${what}. Add one to finders(), as in \`${lowerFirst(name)}: () => ({})\` if everyone may see every row.`,
  );
}
