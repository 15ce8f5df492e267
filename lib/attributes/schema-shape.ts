import { asFields, own, type Fields } from "../core/fields.ts";
import type { StandardSchema } from "../core/standard-schema.ts";

// Standard Schema only validates. Zod and Valibot also show how a schema is built, and this reads
// that. For any other schema the shape is unknown, and its callers go by what the schema does.

/** What a schema takes, under its wrappers and pipes. */
export interface Shape {
  readonly kind: "object" | "list" | "unknown";
  /** A step comes before or after it, which may have changed any of its fields. */
  readonly isTransformed: boolean;
  /** The names of its fields, if it is an object. */
  readonly names: readonly string[];
  /** Whether it is an object with a field of exactly this name. */
  declares(this: void, name: string): boolean;
  /** The schema of one field or item, if it is known. */
  at(step: string): StandardSchema | undefined;
}

export function shapeOf(schema: unknown, isTransformed = false): Shape {
  const parts = schemaDefinitionOf(schema);
  const steps: unknown[] = Array.isArray(parts.pipe) ? parts.pipe : [];
  const kindOf = (step: unknown) => asFields(step).kind;

  if (parts.type === "pipe") {
    const isPreprocessed = schemaDefinitionOf(parts.in).type === "transform";
    return shapeOf(isPreprocessed ? parts.out : parts.in, true);
  }
  if (steps.length) {
    const start = steps.findLastIndex((step) => kindOf(step) === "schema");
    const first = shapeOf(steps[0]).kind === "unknown" ? start : 0;
    const hasTransform = steps.some((step, at) => at !== first && kindOf(step) !== "validation");
    return shapeOf(steps[first], isTransformed || hasTransform);
  }
  const wrapped = parts.innerType ?? parts.wrapped;
  const isChanged = isTransformed || [parts.checks].flat().some(isOverwrite);
  if (wrapped) return shapeOf(wrapped, isChanged);

  const fields = asFields(parts.shape ?? parts.entries);
  const type = typeof parts.type === "string" ? parts.type : "";
  const kind = /object$|^record$/.test(type)
    ? "object"
    : /^array$|tuple/.test(type)
      ? "list"
      : "unknown";
  function at(step: string): unknown {
    if (kind === "object") return own(fields, step) ?? parts.valueType ?? parts.value;
    if (kind === "list") return parts.element ?? parts.item ?? own(asFields(parts.items), step);
    return undefined;
  }
  return {
    kind,
    isTransformed: isChanged,
    names: kind === "object" ? Object.keys(fields) : [],
    declares: (name) => kind === "object" && Object.hasOwn(fields, name),
    at: (step) => asSchema(at(step)),
  };
}

/** Valibot's `exactOptional` has a default that only its object applies, so validating the field alone doesn't show it. */
export function statesDefault(schema: unknown): boolean {
  return schemaDefinitionOf(schema).default !== undefined;
}

/** Zod keeps its parts in `def`, and Valibot on the schema itself. */
function schemaDefinitionOf(schema: unknown): Fields {
  const { vendor } = asFields(asFields(schema)["~standard"]);
  if (vendor === "zod") return asFields(asFields(schema).def);
  return vendor === "valibot" ? asFields(schema) : {};
}

function isOverwrite(check: unknown): boolean {
  return asFields(asFields(asFields(check)["_zod"]).def).check === "overwrite";
}

function asSchema(value: unknown): StandardSchema | undefined {
  return asFields(value)["~standard"] ? (value as StandardSchema) : undefined;
}
