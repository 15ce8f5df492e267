import type { SchemaIssue, StandardSchema } from "../core/standard-schema.ts";
import type { FieldMap } from "./fields.ts";
import { shapeOf } from "./schema-shape.ts";

export const MAX_NAME_DEPTH = 10;
const MAX_NAME_LENGTH = 500;
// A gap takes memory and no bytes of the request, so both limits are needed.
const MAX_INDEX = 9999;
const MAX_GAPS = 10_000;

const NESTED_NAME = /^[^.[\]]+(?:\.[^.[\]]+|\[[^[\]]+\])*(?:\[\])?$/;
const STEP = /\[([^[\]]+)\]|[^.[\]]+/g;
const INDEX = /^(?:0|[1-9]\d*)$/;

/** `items[0].name` gives `["items", "0", "name"]`. A name of any other shape is one step. */
export function stepsOfName(name: string): string[] {
  if (name.length > MAX_NAME_LENGTH || !NESTED_NAME.test(name)) return [name];
  return Array.from(name.matchAll(STEP), ([step, inBrackets]) => inBrackets ?? step);
}

export const isNestedName = (name: string) => stepsOfName(name)[0] !== name;
export const isIndex = (step: string) => INDEX.test(step);

/** The fields under one name. A Map, so that `__proto__` is a name like any other. */
class NameGroup extends Map<string, unknown> {
  /** If it was read as a list: the index that the form sent for each item. */
  sentIndexes: string[] | undefined;
  /** Only its names say that it is a list. The schema may want a record with numbers for keys. */
  isGuess = false;
}

export interface NestingOptions {
  readonly schema: StandardSchema;
  readonly lists: readonly string[];
  readonly compact: boolean;
  /** Names that are taken as they are, dots and all. */
  readonly literals: ReadonlySet<string>;
  /** The `idOf` each place whose numbered names are a record's keys. */
  readonly records: ReadonlySet<string>;
}

/** Where a path into the nested fields leads in the form. */
export interface SentPlace {
  /** The steps as far as the form's names go, with the indexes that the form used. */
  readonly steps: string[];
  /** The rest of the path, which lies inside one sent value. */
  readonly inside: string[];
  /** The place is a list only by guess, or is a gap in one. This is then that list's `idOf`. */
  readonly guessedList?: string | undefined;
}

export interface Nesting {
  readonly fields: FieldMap;
  /** Names that can't be read at all. */
  readonly issues: SchemaIssue[];
  /** Lists that were left empty, since they are past a limit. */
  readonly oversized: SchemaIssue[];
  placeOf(this: void, path: readonly string[]): SentPlace;
}

export const idOf = (steps: readonly string[]) => JSON.stringify(steps);

/** Reads names such as `address.city` and `items[0].name` into objects and lists. */
export function nest(flat: FieldMap, options: NestingOptions): Nesting {
  const { root, issues } = groupByName(flat, options);
  const oversized: SchemaIssue[] = [];
  let gaps = 0;

  function valueOf(node: unknown, schema: unknown, path: string[]): unknown {
    if (!(node instanceof NameGroup)) return node;
    const shape = shapeOf(schema);
    const child = (name: string, step = name) =>
      valueOf(node.get(name), shape.at(step), [...path, name]);
    const names = [...node.keys()];
    if (shape.kind === "object" || !names.every(isIndex) || options.records.has(idOf(path)))
      return Object.fromEntries(names.map((name) => [name, child(name)]));

    node.isGuess = shape.kind === "unknown";
    names.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
    node.sentIndexes = options.compact ? names : withGaps(names, path);
    return node.sentIndexes.map((name, at) => child(name, String(at)));
  }

  function withGaps(indexes: string[], path: string[]): string[] {
    const length = Number(indexes.at(-1)) + 1;
    if (length > MAX_INDEX + 1) {
      oversized.push({ message: `An index may be at most ${MAX_INDEX}.`, path });
    } else if (gaps + length - indexes.length > MAX_GAPS) {
      oversized.push({ message: `A form's lists may skip at most ${MAX_GAPS} indexes.`, path });
    } else {
      gaps += length - indexes.length;
      return Array.from({ length }, (_, at) => String(at));
    }
    return [];
  }

  const shape = shapeOf(options.schema);
  const fields: FieldMap = new Map();
  for (const [name, node] of root) fields.set(name, valueOf(node, shape.at(name), [name]));
  return { fields, issues, oversized, placeOf: (path) => placeIn(root, path) };
}

function groupByName(flat: FieldMap, { lists, literals }: NestingOptions) {
  const root = new NameGroup();
  const issues: SchemaIssue[] = [];
  const listNames = new Set(lists.map((name) => stepsOfName(name).join(".")));
  for (const [name, value] of flat) {
    const isLiteral = literals.has(name);
    const steps = isLiteral ? [name] : stepsOfName(name);
    const isList = !isLiteral && (name.endsWith("[]") || listNames.has(steps.join(".")));
    if (name.length > MAX_NAME_LENGTH || steps.length > MAX_NAME_DEPTH) {
      const message = `A field's name may have at most ${MAX_NAME_DEPTH} levels and ${MAX_NAME_LENGTH} characters.`;
      return { root: new NameGroup(), issues: [{ message }] };
    }
    if (!place(root, steps, isList && value != null ? [value].flat() : value))
      issues.push({ message: "This was sent twice, under names that conflict.", path: steps });
  }
  return { root, issues };
}

/** False if the place, or one above it, already holds a value. */
function place(group: NameGroup, [step = "", ...rest]: string[], value: unknown): boolean {
  // Harmless here, but not in whatever later copies the result by assignment.
  if (step === "__proto__" || rest.includes("__proto__")) return true;
  const earlier = group.get(step);
  // `lists` gives an empty list for a name that the form lacks, as it does if it has `items[0]`.
  const isFree = earlier === undefined || isEmptyList(earlier);
  if (!rest.length) {
    if (isFree) group.set(step, value);
    return isFree || isEmptyList(value);
  }
  const inner = isFree ? new NameGroup() : earlier;
  if (!(inner instanceof NameGroup)) return false;
  group.set(step, inner);
  return place(inner, rest, value);
}

const isEmptyList = (value: unknown) => Array.isArray(value) && value.length === 0;

function placeIn(root: NameGroup, path: readonly string[]): SentPlace {
  const steps: string[] = [];
  let node: unknown = root;
  for (const [at, step] of path.entries()) {
    if (!(node instanceof NameGroup)) return { steps, inside: path.slice(at) };
    const name = node.sentIndexes?.[Number(step)] ?? step;
    if (!node.has(name)) {
      const guessedList = node.isGuess ? idOf(steps) : undefined;
      return { steps: [...steps, ...path.slice(at)], inside: [], guessedList };
    }
    steps.push(name);
    node = node.get(name);
  }
  const isGuess = node instanceof NameGroup && node.isGuess;
  return { steps, inside: [], guessedList: isGuess ? idOf(steps) : undefined };
}
