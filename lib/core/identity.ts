import { shortTag } from "./cache-tag.ts";
import { codec, type Fields } from "./codec.ts";
import { checkedName, prefixed, snakeCase } from "./dom-name.ts";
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
    domName = snakeCase(checkedName(name)),
    reserved = [],
    maxLength = 16_384,
  }: IdentityOptions = {},
): UntypedIdentity {
  const options = { delimiter, domName: checkedName(domName), reserved, maxLength };
  const fields = Object.keys(parts);
  if (!fields.length || fields.some((field) => !parts[field]?.kind) || !/^[-_]$/.test(delimiter)) {
    throw new TypeError(`${name}: give parts such as part.string(), and "-" or "_" as delimiter.`);
  }
  const param = codec(name, parts, delimiter, reservedWords(reserved));
  const dom = codec(name, parts, "_", [], true);

  const toParam = (source: unknown) => param.write(checkedSource(name, fields, source));
  const fromParam = (text: unknown) =>
    typeof text === "string" && text.length <= maxLength ? param.read(text) : null;

  return {
    name,
    parts,
    fields,
    options,
    toParam,
    fromParam,
    toKey: (source) => Object.values(param.read(toParam(source))!),
    domId: (source, prefix) =>
      `${prefixed(domName, prefix)}_${dom.write(checkedSource(name, fields, source)).replaceAll("~", "--")}`,
    fromDomId(id, prefix) {
      const start = `${prefixed(domName, prefix)}_`;
      // A character of a param takes at most four in an id.
      return typeof id === "string" &&
        id.length <= start.length + 4 * maxLength &&
        id.startsWith(start) &&
        !id.includes("~")
        ? dom.read(id.slice(start.length).replaceAll("--", "~"))
        : null;
    },
    newDomId: (prefix = "new") => prefixed(domName, prefix),
    domClass: (prefix) => prefixed(domName, prefix),
    cacheTag: (source) => shortTag(`${domName}--${toParam(source)}`),
    equals: (a, b) => toParam(a) === toParam(b),
    tag(object) {
      toParam(object);
      return { ...object, $identity: name };
    },
    pick: (...picked) =>
      identity(
        name,
        Object.fromEntries(picked.map((field) => [field, parts[field]!])),
        options,
      ) as never,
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

/** Any other first character is escaped already. */
export function reservedWords(words: readonly string[]): string[] {
  return ["new", "edit", "index", ...words].filter((word) => /^[a-z\d]/i.test(word));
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
  const arrived = tag === name ? describe(source) : `tagged as ${describe(tag)}`;
  throw new InvalidKeyError(
    name,
    `the key is ${arrived}. Pass an object or tuple with ${fields.join(", ")}.`,
  );
}
