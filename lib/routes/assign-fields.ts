import type { AnyIdentity } from "../core/identity-types.ts";
import { patternError, type Piece } from "./pattern.ts";
import type { PlanOptions } from "./plan-options.ts";

/**
 * The key fields that each new segment holds. `elsewhere` are those of the login and the query
 * string. `supplied` come from the parent, unless a segment is told to hold one.
 */
export function assignFields(
  pattern: string,
  pieces: readonly Piece[],
  identity: AnyIdentity,
  options: PlanOptions,
  elsewhere: readonly string[],
  supplied: readonly string[],
): Map<string, readonly string[]> {
  const names = pieces.flatMap((piece) => (typeof piece === "string" ? [] : piece.name));
  const stray = Object.keys(options.segments ?? {}).find((name) => !names.includes(name));
  if (stray) throw patternError(pattern, `there is no segment [${stray}].`);

  const left = new Set(identity.fields);
  const held = new Map<string, readonly string[]>();
  const take = (fields: readonly string[]) => {
    const wrong = fields.find((field) => !left.delete(field));
    if (wrong === undefined) return fields;
    const known = `The key of ${identity.name} is ${identity.fields.join(", ")}.`;
    throw patternError(pattern, `"${wrong}" is not a key field, or is placed twice. ${known}`);
  };

  take(elsewhere);
  for (const name of names) {
    const option = options.segments?.[name];
    const fields =
      typeof option === "function" ? [] : option && "format" in option ? option.fields : option;
    if (fields) held.set(name, take(fields));
  }
  for (const field of supplied) left.delete(field);
  for (const [at, name] of names.entries()) {
    if (held.has(name)) continue;
    if (at < names.length - 1) held.set(name, left.has(name) ? take([name]) : []);
    else if (left.size) held.set(name, take([...left]));
    else throw patternError(pattern, `no key field is left for [${name}]. Add it with child().`);
  }
  if (left.size) throw patternError(pattern, `no segment holds ${[...left].join(", ")}.`);
  return held;
}
