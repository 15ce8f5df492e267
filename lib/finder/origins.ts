import { InvalidKeyError } from "../core/errors.ts";

// Rows of two models may look alike, as any two with an `id` do. So a resource remembers whose
// rows it has given, beside the rows and not on them.

const origins = /* @__PURE__ */ new WeakMap<object, string>();

/** The same row, which is now known as this model's. */
export function fromModel<Row>(name: string, row: Row): Row {
  if (typeof row === "object" && row) origins.set(row, name);
  return row;
}

export function originOf(row: object): string | undefined {
  return origins.get(row);
}

export function refuseOtherOrigin(name: string, row: object): void {
  const origin = origins.get(row) ?? name;
  if (origin !== name)
    throw new InvalidKeyError(name, `a write got a row of ${origin}. Pass a row of ${name}.`);
}
