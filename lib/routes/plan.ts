import { RESERVED } from "../core/codec.ts";
import type { Fields } from "../core/fields.ts";
import type { AnyIdentity } from "../core/identity-types.ts";
import { pickParts } from "../core/identity.ts";
import { string } from "../core/kinds/text.ts";
import type { Parts } from "../core/part.ts";
import { parsePattern, patternError, type Piece } from "./pattern.ts";
import {
  ownSpelling,
  standardSpelling,
  type OwnSpelling,
  type SegmentSpelling,
} from "./segments.ts";

type SegmentOption =
  | readonly string[]
  | ((row: Fields) => unknown)
  | (OwnSpelling & { readonly fields?: readonly string[] });

export interface PlanOptions {
  readonly segments?: Readonly<Record<string, SegmentOption | undefined>>;
  readonly scope?: readonly string[];
  readonly verbatim?: readonly string[];
  readonly reserved?: readonly string[];
  readonly legacy?: (params: Fields) => Fields | null | undefined;
}

export interface Segment extends SegmentSpelling {
  readonly name: string;
  readonly spreads: boolean;
  /** An outside segment holds no key field, but one text under its own name. */
  readonly isOutside: boolean;
  readonly fromRow?: ((row: Fields) => unknown) | undefined;
}

/** A route, worked out once: which segment holds what. */
export interface Plan {
  readonly pattern: string;
  readonly identity: AnyIdentity;
  readonly options: PlanOptions;
  readonly pieces: readonly (string | Segment)[];
  readonly segments: readonly Segment[];
  /** The key's parts, less those that the login supplies. */
  readonly urlParts: Parts;
  /** Outside segments that `with` has set. */
  readonly fixed: Fields;
}

type Dynamic = Exclude<Piece, string>;

/** `keyPattern` is the pattern before any `child`, whose own segments never hold the key. */
export function planRoute(
  pattern: string,
  identity: AnyIdentity,
  options: PlanOptions,
  keyPattern = pattern,
): Plan {
  const held = assignFields(keyPattern, identity, options);
  const pieces = parsePattern(pattern).map((piece) =>
    typeof piece === "string"
      ? piece
      : planSegment(pattern, identity, options, piece, held.get(piece.name) ?? []),
  );
  return {
    pattern,
    identity,
    options,
    pieces,
    segments: pieces.filter((piece) => typeof piece !== "string"),
    urlParts: pickParts(
      identity.name,
      identity.parts,
      identity.fields.filter((field) => !options.scope?.includes(field)),
    ),
    fixed: {},
  };
}

function assignFields(pattern: string, identity: AnyIdentity, options: PlanOptions) {
  const names = parsePattern(pattern).flatMap((piece) =>
    typeof piece === "string" ? [] : piece.name,
  );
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

  take(options.scope ?? []);
  for (const name of names) {
    const fields = statedFields(options.segments?.[name]);
    if (fields) held.set(name, take(fields));
  }
  for (const [at, name] of names.entries()) {
    if (held.has(name)) continue;
    if (at < names.length - 1) held.set(name, left.has(name) ? take([name]) : []);
    else if (left.size) held.set(name, take([...left]));
    else throw patternError(pattern, `no key field is left for [${name}]. Add it with child().`);
  }
  if (left.size) throw patternError(pattern, `no segment holds ${[...left].join(", ")}.`);
  return held;
}

function statedFields(option: SegmentOption | undefined): readonly string[] | undefined {
  if (typeof option === "function") return [];
  return option && ("format" in option ? option.fields : option);
}

function planSegment(
  pattern: string,
  identity: AnyIdentity,
  options: PlanOptions,
  { name, spreads }: Dynamic,
  fields: readonly string[],
): Segment {
  const option = options.segments?.[name];
  const isOutside = fields.length === 0;
  const parts = isOutside ? { [name]: string() } : pickParts(identity.name, identity.parts, fields);
  const fromRow = typeof option === "function" ? option : undefined;
  let own: OwnSpelling | undefined = option && "format" in option ? option : undefined;

  if (isOutside && own) throw patternError(pattern, `say which \`fields\` [${name}] holds.`);
  if (isOutside && !fromRow && (name === "query" || name === "hash")) {
    throw patternError(pattern, `[${name}] has the name of an option of path(). Rename it.`);
  }
  if (options.verbatim?.includes(name)) {
    if (!isOutside) throw patternError(pattern, `[${name}] holds the key, so it isn't verbatim.`);
    own = { parse: (text) => ({ [name]: text }), format: (values) => String(values[name]) };
  }
  const kinds = Object.values(parts).map((part) => part.kind);
  if (spreads && !own && kinds.join() !== "string") {
    throw patternError(pattern, `[...${name}] must hold exactly one string part.`);
  }

  const reserved = [...RESERVED, ...identity.options.reserved, ...(options.reserved ?? [])];
  const spelling = own
    ? ownSpelling(identity, parts, own, spreads)
    : standardSpelling(identity, parts, reserved, spreads);
  return { ...spelling, name, spreads, isOutside, fromRow };
}
