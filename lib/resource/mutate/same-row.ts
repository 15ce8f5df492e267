import { asFields, pickFields } from "../../core/fields.ts";
import type { SentKey } from "../../core/form-fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import type { FinderContext } from "../../finder/finder-types.ts";
import { fingerprintOf, primaryKeyBeside } from "../../model/fingerprint.ts";
import type { Binding } from "../binding.ts";

/** Gives one entry for each param, with null for a miss. */
export type FindRows = (
  params: readonly unknown[],
  context: FinderContext,
) => Promise<readonly unknown[]>;

/** The same lookup, in which a row is a miss unless it is the one that the form was drawn from. */
export function onlyDrawnRows(
  binding: Binding,
  sent: readonly SentKey[],
  find: FindRows,
): FindRows {
  const primaryKey = primaryKeyBeside(binding.identity);
  const drawn = new Map<unknown, Set<string>>();
  for (const { param, fingerprint } of sent)
    if (fingerprint) drawn.set(param, (drawn.get(param) ?? new Set<string>()).add(fingerprint));
  if (!primaryKey || !drawn.size || binding.door.isKeyLasting) return find;

  return async (params, context) => {
    const rows = await find(params, { ...context, needsKeys: true });
    return rows.map((row, at) => {
      const expected = drawn.get(params[at]);
      if (!row || !expected) return row;
      const isSame = expected.has(fingerprintOfFound(binding, primaryKey, row));
      return isSame && expected.size === 1 ? row : null;
    });
  };
}

function fingerprintOfFound({ door }: Binding, primaryKey: AnyIdentity, row: unknown): string {
  const { name, fields } = primaryKey;
  const fingerprint =
    fingerprintOf(primaryKey, pickFields(asFields(row), fields)) ??
    fingerprintOf(primaryKey, door.keyFieldsOf(asFields(row), fields));
  if (fingerprint) return fingerprint;
  throw new TypeError(
    `${name}: the finder gave a row without its primary key (${fields.join(", ")}), so there is no telling whether it is the row that the form was drawn from. Have the finder read that key.`,
  );
}
