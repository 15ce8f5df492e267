import { isPlainObject } from "../core/fields.ts";
import { derive, type Derived } from "./derive.ts";

/**
 * A derived field that joins others, with a space unless told. One null source makes the result
 * null; `skipNull` leaves that source out instead.
 *
 * ```ts
 * const person = attributes({ derived: { name: join(["first", "last"], { skipNull: true }) } });
 * person.apply({ first: "Paul", last: null }).name; // "Paul"
 * ```
 */
export function join<const Source extends string>(
  from: readonly [Source, ...Source[]],
  options: { readonly separator?: string; readonly skipNull?: boolean } = {},
): Derived<Source, string | null> {
  const { separator = " ", skipNull = false } = options;
  const names = [...from];
  return derive(from, (sources) => {
    const texts = names.flatMap((name): unknown => sources[name]).map(toText);
    const present = texts.filter((text) => text !== null);
    if (present.length === 0 || (present.length < texts.length && !skipNull)) return null;
    return present.join(separator);
  });
}

function toText(value: unknown): string | null {
  // "[object Object]" must not end up in a key; the schema reports the source itself.
  if (value == null || isPlainObject(value) || Array.isArray(value)) return null;
  // A date's own text depends on the server's time zone.
  return value instanceof Date ? value.toJSON() : Object(value).toString();
}
