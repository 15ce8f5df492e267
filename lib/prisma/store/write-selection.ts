import { asFields, mapValues, type Fields } from "../../core/fields.ts";
import { tableOfRelation } from "../../store/conditions.ts";
import type { Selection } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import type { Args, Client } from "../client/delegate.ts";
import { besideCounts } from "../filters/beside-counts.ts";
import { nestedWhereOf } from "../filters/write-filter.ts";
import { omittedBy, selectOf } from "../table/selection.ts";

/** Prisma's arguments for a selection: the app's own, with what the engine has added. */
export function argsOf(client: Client, table: Table, selection: Selection): Args {
  const { only, except, relations, counts } = selection;
  const given: Args = asFields(selection.given);
  const related = argsOfEach(client, table, relations);
  if (Object.keys(counts).length) related._count = { select: argsOfEach(client, table, counts) };
  if (only) return { ...given, select: { ...given.select, ...selectOf(only), ...related } };

  const restored = Object.entries(omittedBy(client, table.name, given)).flatMap(([field, is]) =>
    is === true && !except.includes(field) ? [[field, false]] : [],
  );
  return {
    ...given,
    ...(restored.length > 0 && { omit: { ...given.omit, ...Object.fromEntries(restored) } }),
    ...(Object.keys(related).length > 0 && { include: { ...asFields(given.include), ...related } }),
  };
}

function argsOfEach(client: Client, table: Table, relations: Selection["relations"]): Fields {
  return mapValues(relations, (included, name) => {
    const related = tableOfRelation(table, { name });
    const { where: _, ...rest } = argsOf(client, related, included);
    const where = besideCounts(related, included, included.where ?? true);
    const args = where === true ? rest : { ...rest, where: nestedWhereOf(related, where) };
    return !Object.keys(args).length || args;
  });
}
