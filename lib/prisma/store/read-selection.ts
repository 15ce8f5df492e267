import { asFields, isPlainObject, mapValues, own, type Fields } from "../../core/fields.ts";
import { checkWhere } from "../../model/arguments.ts";
import type { Included, Selection, SortedField } from "../../store/selection.ts";
import type { Table } from "../../store/table/table.ts";
import type { Args, Client } from "../client/delegate.ts";
import { onTop } from "../filters/write-filter.ts";
import { isSkip, listOf } from "../private/skip.ts";
import { omittedBy } from "../table/selection.ts";
import { closed } from "../table/where.ts";

// From Prisma's `select`, `include` and `omit` to the engine's selection.

/** An `include` beside a `select` adds its relations to it. */
export function readSelection(client: Client, table: Table, { include, ...args }: Args): Selection {
  const { select } = args;
  if (!include) return selectionAt(client, table, args, "");
  const whole = select ? { select: { ...select, ...asFields(include) } } : { include };
  return selectionAt(client, table, { ...args, ...whole }, "");
}

/** The selection of a call to which no rule applies, so that its relations are passed on unread. */
export function passedOn(client: Client, table: Table, args: Args): Selection {
  const isColumn = (name: string) => name !== "_count" && !own(table.relations, name);
  return {
    only: args.select && namesSetIn(args.select).filter(isColumn),
    except: namesSetIn(omittedBy(client, table.name, args)),
    relations: {},
    counts: {},
    given: args,
  };
}

function selectionAt(client: Client, table: Table, args: Args, path: string): Selection {
  const asked = asFields(args.select ?? args.include);
  function includedIn(given: unknown, isCount: boolean) {
    const entries = statedIn(given).flatMap(([name, inner]) => {
      const relation = own(table.relations, name);
      const at = path ? `${path}.${name}` : name;
      return relation
        ? [
            [
              name,
              includedAt(client, table.related(relation.model), argsIn(inner), at, isCount),
            ] as const,
          ]
        : [];
    });
    return Object.fromEntries(entries);
  }
  return {
    ...passedOn(client, table, args),
    relations: includedIn(asked, false),
    counts: includedIn(countedIn(table, asked._count), true),
  };
}

/** `_count: true` counts every list, so each must be named to be filtered. */
function countedIn({ relations }: Table, given: unknown): unknown {
  if (!given || isSkip(given)) return {};
  return argsIn(given).select ?? mapValues(relations, ({ list }) => list);
}

function includedAt(
  client: Client,
  table: Table,
  args: Args,
  path: string,
  isCount: boolean,
): Included {
  const { where, orderBy, cursor, distinct } = args;
  checkWhere(table.name, where, `${path}.where`);
  const placing = [...listOf(orderBy), cursor].flatMap(statedIn).map(([name]) => name);
  return {
    ...selectionAt(client, table, args, path),
    where: where && onTop(table, closed(table, where)),
    shows: isCount ? [] : namesShownBy(table, args),
    placedBy: [...placing, ...listOf(distinct).map(String)],
    sortedBy: listOf(orderBy).flatMap(sortedFieldsIn),
    startsAtRow: Boolean(cursor),
  };
}

function sortedFieldsIn(order: unknown): SortedField[] {
  const entries = isPlainObject(order) ? statedIn(order) : [];
  return entries.map(([name, inner]) => ({ name, inside: sortedFieldsIn(inner) }));
}

function namesShownBy(table: Table, { select, include, omit = {} }: Args): string[] {
  const named = statedIn(select ?? include).map(([name]) => name);
  const columns = select ? [] : Object.keys(table.columns).filter((one) => own(omit, one) !== true);
  return [...columns, ...named.filter((name) => name !== "$identity")];
}

function namesSetIn(flags: Fields): string[] {
  return Object.keys(flags).filter((name) => flags[name] === true);
}

/** The entries of an object that Prisma does not pass over. */
function statedIn(given: unknown): [string, unknown][] {
  return Object.entries(asFields(given)).filter(([, value]) => value && !isSkip(value));
}

/** `true` asks for all columns, as `{}` does. */
function argsIn(given: unknown): Args {
  const isGiven = ([, value]: [string, unknown]) => value !== undefined && !isSkip(value);
  return isPlainObject(given) ? Object.fromEntries(Object.entries(given).filter(isGiven)) : {};
}
