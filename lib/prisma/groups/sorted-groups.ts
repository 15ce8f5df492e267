import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { identity } from "../../core/identity.ts";
import * as kinds from "../../core/kinds/index.ts";
import type { Part } from "../../core/part.ts";
import type { Page } from "../../finder/finder-types.ts";
import { orderOf, type GroupOrder } from "../../groups/order.ts";
import { totalOf, type Total } from "../../groups/totals.ts";
import { refuseUnknown } from "../../model/arguments.ts";
import { columnOf } from "../../model/schema.ts";
import { describeTerms, ofAnyLength, orderTag, piecesOf, withTag } from "../paging/cursors.ts";
import { pager, type Pageable } from "../paging/pager.ts";
import { reversed, termFor } from "../paging/terms.ts";
import { checkCursor, checkSpellable } from "../paging/unpageable.ts";
import { InvalidCursorError } from "../table/errors.ts";
import { unlessUnfitKey } from "../table/unfit-text.ts";
import { readByPeriod } from "./by-period.ts";
import { readByTotal, type TotalPosition } from "./by-total.ts";
import { openView, type GroupOptions, type ModelGrouping, type View } from "./view.ts";

export async function pageGroups(
  definition: ModelGrouping,
  db: object,
  options: GroupOptions,
): Promise<Page<Fields>> {
  const known = [
    "where",
    "timeZone",
    "order",
    "orderBy",
    "having",
    "maxBuckets",
    "after",
    "before",
    "take",
  ];
  refuseUnknown(definition.group.name, options, known);
  return pager(
    sortedGroups(openView(definition, db, options), orderOf(definition, options)),
    options,
  )();
}

/** The groups of a view in one order. */
export function sortedGroups(view: View, order: GroupOrder): Pageable<Fields, TotalPosition> {
  const { definition, table, columns } = view;
  const { name } = definition.group;
  const { total } = order;
  const terms = order.columns.map(({ at, order, nulls }) => ({
    ...termFor(table, present(columns[at]), order, nulls),
    isFine: false,
  }));
  const tag = order.isDefault ? undefined : orderTag([total, order.period, describeTerms(terms)]);
  const keys = ofAnyLength(definition.group);
  const totals =
    total && ofAnyLength(identity(name, { total: partOfTotal(view, total).nullable() }));

  function positionAt(fields: Fields, value: unknown): TotalPosition | undefined {
    const position = view.locate(fields);
    return (
      position && {
        period: position.period,
        key: order.columns.map(({ at }) => position.key[at]),
        total: value,
        isOwn: (group) => keys.equals(group, fields),
      }
    );
  }

  function positionOfItem(group: Fields): TotalPosition {
    checkSpellable(
      table,
      columns,
      definition.parts.map((part) => group[part]),
    );
    return present(positionAt(group, total && totalOf(total, group)));
  }

  async function read(from: TotalPosition | undefined, count: number, isBackwards: boolean) {
    const reading = { order, isBackwards, terms: isBackwards ? reversed(terms) : terms };
    if (from)
      await checkCursor({ ...view, key: columns.map(({ field }) => field) }, terms, from.key);
    const found = await (total ? readByTotal : readByPeriod)(view, reading, from, count);
    return found.map(({ group }) => group);
  }

  return {
    name,
    positionOfItem,
    cursorOf(group) {
      const { total: value } = positionOfItem(group);
      return withTag(tag, keys.toParam(group), ...(totals ? [totals.toParam([value])] : []));
    },
    positionOf(cursor) {
      const [param, totalText] = piecesOf(tag, cursor, totals ? 2 : 1);
      const fields = keys.fromParam(param);
      const value = totals ? totals.fromParam(totalText) : { total: undefined };
      return fields && value ? positionAt(fields, value.total) : undefined;
    },
    read: (from, count, isBackwards) =>
      unlessUnfitKey(table, from ? [from.key] : [], read(from, count, isBackwards), () =>
        Promise.reject(new InvalidCursorError(name, from?.key)),
      ),
  };
}

/** The kind of value that a total has in a cursor. */
function partOfTotal({ definition, table }: View, total: Total): Part {
  if (total.of === "count") return kinds.int({ min: 1, max: 2 ** 31 - 1 });
  const { kind } = columnOf(table, total.field);
  if (kind === "decimal") return kinds.decimal();
  if (kind === "float" || total.of === "avg") return kinds.float();
  if (kind === "int") return kinds.int();
  if (kind === "bigint") return kinds.bigint();
  if (kind === "date" || kind === "time" || kind === "datetime") return kinds.datetime();
  throw new TypeError(
    `${definition.group.name}: can't sort groups by the ${total.of} of "${total.field}", which is text. Sort by a number or a time.`,
  );
}
