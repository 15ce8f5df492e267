/** A field computed from others. Made by `derive` and `join`. */
export interface Derived<Source extends string = string, Value = unknown> {
  readonly from: readonly Source[];
  readonly compute: (sources: Readonly<Record<string, unknown>>) => Value;
}

/**
 * Computes a field from the ones it names, whenever a write has all of them. The sources are
 * normalised but not yet validated, so they are `unknown`.
 *
 * ```ts
 * attributes({ derived: { free: derive(["price"], ({ price }) => Number(price) === 0) } });
 * ```
 */
export function derive<const Source extends string, Value>(
  from: readonly [Source, ...Source[]],
  compute: (sources: Readonly<Record<Source, unknown>>) => Value,
): Derived<Source, Value> {
  return { from, compute };
}
