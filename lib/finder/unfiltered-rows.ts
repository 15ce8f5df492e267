const readers = /* @__PURE__ */ new WeakMap<object, () => Promise<unknown>>();

/** Has `authorize` see the row as `read` gives it, with the children that the viewer can't see. Nobody else does. */
export function authorizedAs(row: object, read: () => Promise<unknown>): void {
  readers.set(row, read);
}

/** The row as `authorize` is to see it. */
export async function unfilteredRow(row: unknown): Promise<unknown> {
  const read = readers.get(Object(row));
  return read ? read() : row;
}
