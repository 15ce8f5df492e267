import type { SchemaIssue } from "../core/standard-schema.ts";
import type { FieldMap } from "./fields.ts";

const MAX_DEPTH = 10;
const MAX_NAME_LENGTH = 500;

const NESTED_NAME = /^[^.[\]]+(?:\.[^.[\]]+|\[[^[\]]+\])*(?:\[\])?$/;
const STEP = /\[([^[\]]+)\]|[^.[\]]+/g;
const INDEX = /^(?:0|[1-9]\d{0,14})$/;

/** `items[0].name` gives `["items", "0", "name"]`. A name of any other shape is one step. */
export function stepsOf(name: string): string[] {
  if (name.length > MAX_NAME_LENGTH || !NESTED_NAME.test(name)) return [name];
  return Array.from(name.matchAll(STEP), ([step, inBrackets]) => inBrackets ?? step);
}

export const isNestedName = (name: string) => stepsOf(name)[0] !== name;
export const isIndex = (step: string) => INDEX.test(step);

/** The fields under one name. A Map, so that `__proto__` is a name like any other. */
class Group extends Map<string, unknown> {
  /** A list's indexes in order. Gaps are closed, so `items[999999]` is a list of one. */
  indexes(): string[] | undefined {
    const names = [...this.keys()];
    return names.every(isIndex) ? names.sort((a, b) => Number(a) - Number(b)) : undefined;
  }
}

export interface Nesting {
  readonly fields: FieldMap;
  readonly issues: SchemaIssue[];
  /** The dotted name of a place in `fields`, with the indexes that the form used. */
  nameOf(path: readonly string[]): string;
}

/** Reads names such as `address.city` and `items[0].name` into objects and lists. */
export function nest(flat: FieldMap, lists: readonly string[]): Nesting {
  const root = new Group();
  const issues: SchemaIssue[] = [];
  const listNames = new Set(lists.map((name) => stepsOf(name).join(".")));
  for (const [name, value] of flat) {
    const steps = stepsOf(name);
    const isList = name.endsWith("[]") || listNames.has(steps.join("."));
    if (name.length > MAX_NAME_LENGTH || steps.length > MAX_DEPTH) {
      const message = `A field's name may have at most ${MAX_DEPTH} levels and ${MAX_NAME_LENGTH} characters.`;
      return { fields: root, issues: [{ message }], nameOf: (path) => path.join(".") };
    }
    if (!place(root, steps, isList && value != null ? [value].flat() : value))
      issues.push({ message: "This was sent twice, under names that conflict.", path: steps });
  }

  const sentIndexes = new Map<Group, string[] | undefined>();
  function valueOf(node: unknown): unknown {
    if (!(node instanceof Group)) return node;
    const indexes = node.indexes();
    sentIndexes.set(node, indexes);
    if (indexes) return indexes.map((index) => valueOf(node.get(index)));
    return Object.fromEntries(Array.from(node, ([name, child]) => [name, valueOf(child)]));
  }

  function nameOf(path: readonly string[]): string {
    let node: unknown = root;
    const steps = path.map((step) => {
      if (!(node instanceof Group)) return step;
      const sent = sentIndexes.get(node)?.[Number(step)] ?? step;
      node = node.get(sent);
      return sent;
    });
    return steps.join(".");
  }

  const fields = new Map(Array.from(root, ([name, child]) => [name, valueOf(child)]));
  return { fields, issues, nameOf: issues.length ? (path) => path.join(".") : nameOf };
}

/** False if the place, or one above it, already holds a value. */
function place(group: Group, [step = "", ...rest]: string[], value: unknown): boolean {
  // Harmless here, but not in whatever later copies the result by assignment.
  if (step === "__proto__" || rest.includes("__proto__")) return true;
  const earlier = group.get(step);
  // `lists` gives an empty list for a name that the form lacks, as it does if it has `items[0]`.
  const isFree = earlier === undefined || isEmptyList(earlier);
  if (!rest.length) {
    if (isFree) group.set(step, value);
    return isFree || isEmptyList(value);
  }
  const inner = isFree ? new Group() : earlier;
  if (!(inner instanceof Group)) return false;
  group.set(step, inner);
  return place(inner, rest, value);
}

const isEmptyList = (value: unknown) => Array.isArray(value) && value.length === 0;
