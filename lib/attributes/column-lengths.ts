import { mapValues, own } from "../core/fields.ts";
import type { Normalizer } from "./normalizer.ts";
import type { Rules } from "./rule-set.ts";

export type Lengths = Readonly<Record<string, number | undefined>>;

/** Marks a normaliser that waits for its column's length. A property, so `truncate` tree-shakes. */
export interface ColumnNormalizer {
  readonly forLength: (length: number) => Normalizer;
}

export function bindLengths(rules: Rules, lengths: Lengths): Rules {
  const normalize = mapValues(rules.normalize, (normalizers, name) =>
    normalizers.map((normalizer) => {
      if (!needsLength(normalizer)) return normalizer;
      const length = own(lengths, name);
      if (length !== undefined) return normalizer.forLength(length);
      throw new TypeError(
        `attributes: "${name}" uses truncate() but its column has no length. Pass one, as in truncate(80), or declare the column with @db.VarChar(80).`,
      );
    }),
  );
  return { ...rules, normalize };
}

function needsLength(normalizer: Normalizer): normalizer is Normalizer & ColumnNormalizer {
  return "forLength" in normalizer;
}
