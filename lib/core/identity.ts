import { shortTag } from "./cache-tag.ts";
import { codec, RESERVED } from "./codec.ts";
import { domIds } from "./dom-id.ts";
import { describe, InvalidKeyError } from "./errors.ts";
import { asFields, own, type Fields } from "./fields.ts";
import { globalParamOf } from "./global-param.ts";
import type { AnyIdentity, Identity, IdentityOptions } from "./identity-types.ts";
import { checkedName, snakeCase } from "./names.ts";
import type { Parts } from "./part.ts";

/** An identity as the library's own code sees it, with the types of its parts forgotten. */
export interface UntypedIdentity extends Identity<string, Parts, readonly string[]> {
  toKey(this: void, source: unknown): unknown[];
  toParam(this: void, source: unknown): string;
  domId(this: void, source: unknown, prefix?: string): string;
}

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
export function identity(name: string, parts: Parts, options?: IdentityOptions): UntypedIdentity {
  checkDeclaration(name, parts, options);
  return buildIdentity(name, parts, options);
}

/** For parts and a delimiter that are known to be right, as generated ones are. A browser then loads no check of them. */
export function buildIdentity(
  name: string,
  parts: Parts,
  {
    delimiter = "-",
    domName = snakeCase(name),
    reserved = [],
    maxLength = 16_384,
  }: IdentityOptions = {},
): UntypedIdentity {
  const options = { delimiter, domName: checkedName(domName), reserved, maxLength };
  const fields = Object.keys(parts ?? {});
  if (!fields.length)
    throw new TypeError(`${name}: it has no parts. Pass some, as in { id: part.int() }.`);
  const param = codec(name, parts, delimiter, [...RESERVED, ...reserved]);
  const dom = domIds(name, parts, domName, maxLength);

  const toParam = (source: unknown) => param.write(checkedSource(name, fields, source));
  const fromParam = (text: unknown) =>
    typeof text === "string" && text.length <= maxLength ? param.read(text) : null;

  const made: UntypedIdentity & AnyIdentity = {
    ...dom,
    name,
    parts,
    fields,
    options,
    toParam,
    fromParam,
    toKey: (source) => Object.values(param.read(toParam(source)) ?? {}),
    domId: (source, prefix) => dom.domId(checkedSource(name, fields, source), prefix),
    cacheTag: (source) => shortTag(globalParamOf(domName, toParam(source))),
    equals: (a, b) => toParam(a) === toParam(b),
    tag(object) {
      toParam(object);
      return { ...object, $identity: name };
    },
    pick(...picked) {
      return {
        ...buildIdentity(name, pickParts(name, parts, picked), options),
        "~own": made,
      } as never;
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
  return made;
}

function checkDeclaration(
  name: string,
  parts: Parts,
  { delimiter = "-" }: { delimiter?: unknown } = {},
): void {
  const refuse = (problem: string) => new TypeError(`${name}: ${problem}`);
  for (const [field, part] of Object.entries(parts ?? {})) {
    if (!part?.kind) throw refuse(`"${field}" is not a part. Pass one, as in { id: part.int() }.`);
  }
  if (delimiter !== "-" && delimiter !== "_") {
    throw refuse(`the delimiter is ${describe(delimiter)}. Pass "-" or "_".`);
  }
}

/** These of the parts, in this order. */
export function pickParts(name: string, parts: Parts, fields: readonly string[]): Parts {
  const entries = fields.map((field) => {
    const part = own(parts, field);
    if (part) return [field, part];
    throw new TypeError(
      `${name}: "${field}" is not a part of this key. Pick from ${Object.keys(parts).join(", ")}, or use ${name}.by.`,
    );
  });
  return Object.fromEntries(entries);
}

/** The key's fields by name, each in its one form. */
export function keyFields({ fields, toKey }: UntypedIdentity, source: unknown): Fields {
  const values = toKey(source);
  return Object.fromEntries(fields.map((field, at) => [field, values[at]]));
}

/** Refuses what is neither a tuple of the right length nor an object of this identity. */
export function checkedSource(name: string, fields: readonly string[], source: unknown): object {
  const tag = asFields(source).$identity ?? name;
  const isWhole = !Array.isArray(source) || source.length === fields.length;
  if (typeof source === "object" && source && isWhole && tag === name) return source;
  const what = tag === name ? describe(source) : `tagged as ${describe(tag)}`;
  throw new InvalidKeyError(
    name,
    `the key is ${what}. Pass a row or tuple of ${fields.join(", ")}.`,
  );
}

/** A row as it is, or a tuple with its values under the fields' names. */
export function sourceFields({ name, fields }: AnyIdentity, source: unknown): Fields {
  const checked = checkedSource(name, fields, source);
  return Array.isArray(checked)
    ? Object.fromEntries(fields.map((field, at) => [field, checked[at]]))
    : asFields(checked);
}

/** The model's own identity, also for one from `by` or `pick`. */
export function ownIdentity(identity: AnyIdentity): UntypedIdentity {
  const from = identity["~own"];
  return from && from !== identity ? ownIdentity(from) : untyped(identity);
}
