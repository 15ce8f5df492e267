import { describe } from "../../core/errors.ts";
import type { Page } from "../../resource/finder-types.ts";
import { InvalidCursorError } from "../table/errors.ts";

/** Rows or groups in some order, as the pager needs them. */
export interface Pageable<Item, Position> {
  readonly name: string;
  cursorOf(item: Item): string;
  /** Undefined for anything that `cursorOf` would not give in this order. */
  positionOf(cursor: string): Position | undefined;
  /** Up to `count` items past the position, nearest first. */
  read(from: Position | undefined, count: number, isBackwards: boolean): Promise<Item[]>;
}

export interface PageRequest {
  readonly after?: unknown;
  readonly before?: unknown;
  readonly take?: unknown;
}

/** Checks the request now, and reads when the function that it gives is called. */
export function pager<Item, Position>(
  source: Pageable<Item, Position>,
  { after, before, take = 50 }: PageRequest,
): () => Promise<Page<Item>> {
  if (after != null && before != null) {
    throw new TypeError(
      `${source.name}: a page has one cursor. Pass \`after\` or \`before\`, not both.`,
    );
  }
  const size = checkedSize(source.name, take);
  const isBackwards = before != null;
  const from = positionIn(source, before ?? after);

  return async () => {
    const rows = await source.read(from, size + 1, isBackwards);
    const hasMore = rows.splice(size).length > 0;
    if (isBackwards) rows.reverse();
    const cursorOf = (item: Item | undefined, leadsOn: unknown) =>
      leadsOn && item ? source.cursorOf(item) : null;
    return {
      rows,
      next: cursorOf(rows.at(-1), isBackwards || hasMore),
      previous: cursorOf(rows[0], isBackwards ? hasMore : from),
    };
  };
}

export function positionIn<Position>(
  source: Pick<Pageable<unknown, Position>, "name" | "positionOf">,
  cursor: unknown,
) {
  if (cursor == null) return undefined;
  const position = typeof cursor === "string" ? source.positionOf(cursor) : undefined;
  if (position) return position;
  throw new InvalidCursorError(source.name, cursor);
}

export function checkedSize(name: string, size: unknown): number {
  if (typeof size === "number" && Number.isSafeInteger(size) && size >= 1) return size;
  throw new RangeError(`${name}: the page size is ${describe(size)}. Pass a whole number from 1.`);
}
