import { asFields, isPlainObject, own, type Fields } from "../core/fields.ts";
import type { StandardSchema } from "../core/standard-schema.ts";
import { shapeOf, statesDefault } from "./schema-shape.ts";

/** One validation of an update. */
export interface Validated {
  readonly schema: StandardSchema;
  /** What the schema was given, which includes what the rules produced. */
  readonly sent: Fields;
  readonly data: unknown;
  readonly isForm: boolean;
  /** Whether the schema looked for this field in that object of `sent`. */
  wasMissed(this: void, object: object, name: string): boolean;
}

/** A place in the data, with what was sent for it. */
interface PlaceInData {
  readonly path: readonly string[];
  readonly schema: StandardSchema | undefined;
  readonly sent: unknown;
  /** Whether a transform ran on something that holds it. */
  readonly isTransformed: boolean;
}

/** The data without what the schema filled in for fields that were not sent, which would overwrite stored values. */
export function withoutUnsent(validated: Validated): Promise<unknown> {
  const { schema, sent, data, isForm, wasMissed } = validated;

  async function pruned(value: unknown, place: PlaceInData): Promise<unknown> {
    const shape = shapeOf(place.schema, place.isTransformed);
    const given = place.sent;
    const isObject = isPlainObject(value) && isPlainObject(given);
    // After a transform of the list itself, an item may no longer be the one sent at its index.
    const isList =
      Array.isArray(value) &&
      Array.isArray(given) &&
      value.length === given.length &&
      !shapeOf(place.schema).isTransformed;
    if (value === given || !(isObject || isList)) return value;

    const kept: [string, unknown][] = [];
    for (const [name, child] of Object.entries(value)) {
      const inner = {
        path: [...place.path, name],
        schema: shape.at(name),
        sent: own(asFields(given), name),
        isTransformed: shape.isTransformed,
      };
      if (inner.sent !== undefined) kept.push([name, await pruned(child, inner)]);
      else if (isForm && isUnticked(child)) kept.push([name, child]);
      else if (!(await isFilledIn(child, inner, wasMissed(given, name)))) kept.push([name, child]);
      else if (isList) kept.push([name, undefined]);
    }
    return isList ? kept.map(([, item]) => item) : Object.fromEntries(kept);
  }

  /** Whether the value of an unsent field is a default, as opposed to a transform's result from sent ones. */
  async function isFilledIn(value: unknown, place: PlaceInData, wasLookedFor: boolean) {
    if (value === undefined) return true;
    if (!place.schema) return wasLookedFor;
    if (!place.isTransformed) return true;
    const fallback = await schemaOutputOf(place.schema, undefined);
    if (fallback === undefined && !statesDefault(place.schema)) return false;
    if (hasSameJsonText(fallback, value)) return true;
    // Either a transform replaced the default, or the default is a clock's or a random one.
    const valueFrom = async (input: Fields) =>
      place.path.reduce((from, step) => asFields(from)[step], await schemaOutputOf(schema, input));
    return (
      !hasSameJsonText(await valueFrom(sent), value) || hasSameJsonText(await valueFrom({}), value)
    );
  }

  return pruned(data, { path: [], schema, sent, isTransformed: false });
}

/** A form sends nothing for a box that is not ticked, nor for a group of only such boxes. */
function isUnticked(value: unknown): boolean {
  if (Array.isArray(value)) return value.length === 0;
  const inside = isPlainObject(value) ? Object.values(value) : [];
  return value === false || (inside.length > 0 && inside.every(isUnticked));
}

/** Undefined if the schema refuses the input, or if a transform throws for want of a field. */
export async function schemaOutputOf(schema: StandardSchema, input: unknown): Promise<unknown> {
  try {
    const result = await schema["~standard"].validate(input);
    return result.issues ? undefined : result.value;
  } catch {
    return undefined;
  }
}

function hasSameJsonText(one: unknown, other: unknown): boolean {
  const textOf = (value: unknown) =>
    JSON.stringify(value, (_, part: unknown) => (typeof part === "bigint" ? `${part}n` : part));
  return textOf(one) === textOf(other);
}
