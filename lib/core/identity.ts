import { shortTag } from "./cache-tag.ts";
import { codec, RESERVED, type Fields } from "./codec.ts";
import { checkedName, snakeCase } from "./dom-name.ts";
import { describe, InvalidKeyError } from "./errors.ts";
import type { AnyIdentity, Identity, IdentityOptions } from "./identity-types.ts";
import type { Parts } from "./part.ts";

/** An identity as the library's own code sees it, with the types of its parts forgotten. */
export type UntypedIdentity = Identity<string, Parts, readonly string[]>;

export function untyped(identity: AnyIdentity): UntypedIdentity {
  return identity as UntypedIdentity;
}

/**
 * Declares what identifies a thing. Its param, DOM id and cache tag follow.
 *
 * @example
 * ```ts
 * const EventGroup = identity("EventGroup", { source: part.string(), date: part.date() });
 *
 * EventGroup.toParam({ source: "slack", date: "2024-01-01" }); // "slack-2024-01-01"
 * EventGroup.fromParam("slack-2024-01-01"); // { source: "slack", date: "2024-01-01" }
 * ```
 */
export function identity<const Name extends string, P extends Parts>(
  name: Name,
  parts: P,
  options?: IdentityOptions,
): Identity<Name, P>;
export function identity(
  name: string,
  parts: Parts,
  {
    delimiter = "-",
    domName = snakeCase(name),
    reserved = [],
    maxLength = 16_384,
  }: IdentityOptions = {},
): UntypedIdentity {
  const options = { delimiter, domName, reserved, maxLength };
  const fields = Object.keys(parts);
  checkedName(domName);
  if (
    !fields.length ||
    fields.some((field) => !parts[field]?.kind) ||
    (delimiter !== "-" && delimiter !== "_")
  ) {
    throw new TypeError(`${name}: pass parts, and the delimiter "-" or "_".`);
  }
  const param = codec(name, parts, delimiter, [...RESERVED, ...reserved]);
  const dom = codec(name, parts, "_", [], true);

  const toParam = (source: unknown) => param.write(checkedSource(name, fields, source));
  const fromParam = (text: unknown) =>
    typeof text === "string" && text.length <= maxLength ? param.read(text) : null;

  const domClass = (prefix?: string) =>
    prefix === undefined ? domName : `${checkedName(prefix)}_${domName}`;

  return {
    name,
    parts,
    fields,
    options,
    toParam,
    fromParam,
    toKey: (source) => Object.values(param.read(toParam(source))!),
    domId: (source, prefix) =>
      `${domClass(prefix)}_${dom.write(checkedSource(name, fields, source)).replaceAll("~", "--")}`,
    fromDomId(id, prefix) {
      const start = `${domClass(prefix)}_`;
      // A character of a param takes at most four in an id.
      return typeof id === "string" &&
        id.length <= start.length + 4 * maxLength &&
        id.startsWith(start) &&
        !id.includes("~")
        ? dom.read(id.slice(start.length).replaceAll("--", "~"))
        : null;
    },
    newDomId: (prefix = "new") => domClass(prefix),
    domClass,
    cacheTag: (source) => shortTag(`${domName}--${toParam(source)}`),
    equals: (a, b) => toParam(a) === toParam(b),
    tag(object) {
      toParam(object);
      return { ...object, $identity: name };
    },
    pick(...picked) {
      const some = Object.fromEntries(picked.map((field) => [field, parts[field]!]));
      return { ...identity(name, some, options), "~ownKey": fields } as never;
    },
    schema: {
      "~standard": {
        version: 1,
        vendor: "to-param",
        validate(text) {
          const value = fromParam(text);
          return value ? { value } : { issues: [{ message: `Not a valid ${name} param` }] };
        },
      },
    },
  };
}

/** The key's fields by name, each in its one form. */
export function keyFields({ fields, toKey }: UntypedIdentity, source: unknown): Fields {
  const values = toKey(source as Fields);
  return Object.fromEntries(fields.map((field, at) => [field, values[at]]));
}

/** Refuses what is neither a tuple of the right length nor an object of this identity. */
export function checkedSource(name: string, fields: readonly string[], source: unknown): object {
  const tag = (source as Fields | null | undefined)?.$identity ?? name;
  if (
    Array.isArray(source)
      ? source.length === fields.length
      : typeof source === "object" && source && tag === name
  ) {
    return source as object;
  }
  const problem = `the key is ${tag === name ? describe(source) : `tagged as ${describe(tag)}`}`;
  throw new InvalidKeyError(name, `${problem}. Pass a row or tuple of ${fields.join(", ")}.`);
}
