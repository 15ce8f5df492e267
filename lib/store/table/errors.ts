import { describe } from "../../core/errors.ts";

/** Several rows have a key, since a part of it is null, its index is partial, or their times share a millisecond. */
export class AmbiguousKeyError extends Error {
  override readonly name = "AmbiguousKeyError";

  constructor(model: string, fields: readonly string[]) {
    super(
      `${model}: several rows have this key (${fields.join(", ")}), since a part of it is null, its index is partial, or their times differ by less than the millisecond that a Date holds. Narrow it with \`where\`, or use another key with \`by\`.`,
    );
  }
}

/** Prisma can't compare a key's value with what is stored. */
export class IncomparableKeyError extends TypeError {}

/** `data` would change a key field, and with it the row's URL. */
export class KeyChangeError extends Error {
  override readonly name = "KeyChangeError";

  constructor(model: string, field: string, fix = "Leave it out, or pass `rekey: true`.") {
    super(`${model}: this write would change the key part "${field}". ${fix}`);
  }
}

/** A paging cursor is malformed, or belongs to another order. */
export class InvalidCursorError extends Error {
  override readonly name = "InvalidCursorError";

  constructor(name: string, cursor: unknown) {
    super(
      `${name}: the cursor is ${describe(cursor)}, which no page in this order gives. Pass a page's \`next\` or \`previous\`.`,
    );
  }
}
