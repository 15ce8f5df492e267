import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { identity } from "../../core/identity.ts";
import * as kinds from "../../core/kinds/index.ts";
import type { Part } from "../../core/part.ts";
import { columnOf } from "../../model/schema.ts";
import type { Page } from "../../resource/finder-types.ts";
import { describeTerms, ofAnyLength, orderTag, piecesOf, withTag } from "../paging/cursors.ts";
import { pager, type Pageable } from "../paging/pager.ts";
import { reversed, termFor } from "../paging/terms.ts";
import { InvalidCursorError } from "../table/errors.ts";
import { refuseUnknown } from "../table/options.ts";
import { unlessUnfitKey } from "../table/unfit-text.ts";
import { readByPeriod } from "./by-period.ts";
import { readByTotal, type TotalPosition } from "./by-total.ts";
import type { GroupDefinition } from "./definition.ts";
import { orderOf, type Found, type GroupOrder } from "./order.ts";
import { totalOf, type Total } from "./totals.ts";
import { openView, type GroupOptions, type View } from "./view.ts";

export async function pageGroups(
  definition: GroupDefinition,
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
  const page = await pager(
    sortedGroups(openView(definition, db, options), orderOf(definition, options)),
    options,
  )();
  return { ...page, rows: page.rows.map(({ group }) => group) };
}

function sortedGroups(view: View, order: GroupOrder): Pageable<Found, TotalPosition> {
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
  const cursorOf = ({ group }: Found) =>
    withTag(tag, keys.toParam(group), ...(totals ? [totals.toParam([totalOf(total, group)])] : []));

  return {
    name,
    cursorOf,
    positionOf(cursor) {
      const [param, totalText] = piecesOf(tag, cursor, totals ? 2 : 1);
      const fields = keys.fromParam(param);
      const position = fields && view.locate(fields);
      const read = totals ? totals.fromParam(totalText) : { total: undefined };
      if (!position || !read) return undefined;
      return {
        period: position.period,
        key: order.columns.map(({ at }) => position.key[at]),
        total: read.total,
      };
    },
    async read(from, count, isBackwards) {
      const reading = { order, isBackwards, terms: isBackwards ? reversed(terms) : terms };
      const found = (total ? readByTotal : readByPeriod)(view, reading, from, count);
      return unlessUnfitKey(table, from ? [from.key] : [], found, () =>
        Promise.reject(new InvalidCursorError(name, from?.key)),
      );
    },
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
