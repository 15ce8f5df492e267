import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { identity } from "../../core/identity.ts";
import * as kinds from "../../core/kinds/index.ts";
import type { Part } from "../../core/part.ts";
import type { GroupOrder } from "../../groups/order.ts";
import { totalOf, type Total } from "../../groups/totals.ts";
import { takingTimes } from "../../model/other-values.ts";
import { columnOf, isTimeKind } from "../../model/schema.ts";
import type { GroupQuery, OrderPosition } from "../../store/groups.ts";
import { reversed, termFor } from "../../store/order.ts";
import type { Store } from "../../store/store.ts";
import { InvalidCursorError } from "../../store/table/errors.ts";
import {
  describeTerms,
  ofAnyLength,
  orderTag,
  piecesOf,
  unlessForeignCursor,
  withTag,
} from "../paging/cursors.ts";
import type { Pageable } from "../paging/pager.ts";
import { checkSpellable } from "../paging/spellable.ts";
import { positionOfGroup } from "./group-query.ts";

/** The groups of a query in one order. */
export function sortedGroups(
  store: Store,
  query: GroupQuery,
  order: GroupOrder,
): Pageable<Fields, OrderPosition> {
  const { definition, table, columns } = query;
  const groups = store.group(query);
  const { name } = definition.group;
  const { total } = order;
  const terms = order.columns.map(({ at, order, nulls }) => ({
    ...termFor(table, present(columns[at]), order, nulls),
    isFine: false,
  }));
  const tag = order.isDefault ? undefined : orderTag([total, order.period, describeTerms(terms)]);
  const keys = ofAnyLength(definition.group);
  const totals =
    total && ofAnyLength(identity(name, { total: partOfTotal(query, total).nullable() }));

  function positionAt(fields: Fields, value: unknown): OrderPosition | undefined {
    const position = positionOfGroup(query, fields);
    return (
      position && {
        period: position.period,
        key: order.columns.map(({ at }) => position.key[at]),
        total: value,
        isOwn: (group) => keys.equals(group, fields),
      }
    );
  }

  function positionOfItem(group: Fields): OrderPosition {
    checkSpellable(
      table,
      columns,
      definition.parts.map((part) => group[part]),
    );
    return present(positionAt(group, total && totalOf(total, group)));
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
    read(from, count, isBackwards) {
      const reading = { order, isBackwards, terms: isBackwards ? reversed(terms) : terms };
      const finding = groups.findAfter(reading, from, count);
      return unlessForeignCursor(
        store,
        from?.key,
        finding,
        () => new InvalidCursorError(name, from?.key),
      );
    },
  };
}

/** The kind of value that a total has in a cursor. */
function partOfTotal({ definition, table }: GroupQuery, total: Total): Part {
  if (total.of === "count") return kinds.int({ min: 1, max: 2 ** 31 - 1 });
  const { kind } = columnOf(table, total.field);
  if (kind === "decimal") return kinds.decimal();
  if (kind === "float" || total.of === "avg") return kinds.float();
  if (kind === "int") return kinds.int();
  if (kind === "bigint") return kinds.bigint();
  if (isTimeKind(kind)) return takingTimes(kinds.datetime());
  throw new TypeError(
    `${definition.group.name}: can't sort groups by the ${total.of} of "${total.field}", which is text. Sort by a number or a time.`,
  );
}
