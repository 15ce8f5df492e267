import { explain } from "../../core/failure.ts";

/** Thrown by `findManyByKeyOrThrow`. Its code is the one that Prisma gives a missing row. */
export class MissingRowsError extends Error {
  override readonly name = "MissingRowsError";
  readonly code = "P2025";
  /** The keys that found no row, as they were passed. */
  readonly keys: readonly unknown[];

  constructor(model: string, keys: readonly unknown[], label: (key: unknown) => string) {
    const more = keys.length > 10 ? ` and ${keys.length - 10} more` : "";
    super(`${model}: no row has the key ${keys.slice(0, 10).map(label).join(", ")}${more}.`);
    this.keys = keys;
    explain(this, { reason: "not-found", model });
  }
}
