import { describe } from "../../core/errors.ts";
import type { Neighbours, Page } from "../../finder/finder-types.ts";
import { InvalidCursorError } from "../../store/table/errors.ts";

/** Rows or groups in some order, as the pager needs them. */
export interface Pageable<Item, Position> {
  readonly name: string;
  cursorOf(item: Item): string;
  /** Undefined for anything that `cursorOf` would not give in this order. */
  positionOf(cursor: string): Position | undefined;
  positionOfItem(item: Item): Position;
  /** Up to `count` items past the position, nearest first. */
  read(from: Position | undefined, count: number, isBackwards: boolean): Promise<Item[]>;
}

export interface PageRequest {
  readonly after?: unknown;
  readonly before?: unknown;
  readonly take?: unknown;
}

const DEFAULT_SIZE = 50;

/** Checks the request now, and reads when the function that it gives is called. */
export function pager<Item, Position>(
  source: Pageable<Item, Position>,
  { after, before, take = DEFAULT_SIZE }: PageRequest,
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
    return pageOf(source, rows, isBackwards ? hasMore : Boolean(from), isBackwards || hasMore);
  };
}

/** The page that has this item, with up to half of its rows before it. */
export async function pageAround<Item, Position>(
  source: Pageable<Item, Position>,
  item: Item,
  { take = DEFAULT_SIZE }: PageRequest,
): Promise<Page<Item>> {
  const size = checkedSize(source.name, take);
  const at = source.positionOfItem(item);
  const half = Math.floor(size / 2);
  const before = await source.read(at, half + 1, true);
  const hasPrevious = before.splice(half).length > 0;
  const rest = size - before.length - 1;
  const after = await source.read(at, rest + 1, false);
  const hasNext = after.splice(rest).length > 0;
  return pageOf(source, [...before.reverse(), item, ...after], hasPrevious, hasNext);
}

export async function neighboursOf<Item, Position>(
  source: Pageable<Item, Position>,
  item: Item,
): Promise<Neighbours<Item>> {
  const at = source.positionOfItem(item);
  const [[previous = null], [next = null]] = await Promise.all([
    source.read(at, 1, true),
    source.read(at, 1, false),
  ]);
  return { previous, next };
}

function pageOf<Item>(
  source: Pick<Pageable<Item, never>, "cursorOf">,
  rows: Item[],
  hasPrevious: boolean,
  hasNext: boolean,
): Page<Item> {
  const cursorOf = (item: Item | undefined) => (item ? source.cursorOf(item) : null);
  return {
    rows,
    next: hasNext ? cursorOf(rows.at(-1)) : null,
    previous: hasPrevious ? cursorOf(rows[0]) : null,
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
