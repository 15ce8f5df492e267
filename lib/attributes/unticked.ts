import type { StandardSchema } from "../core/standard-schema.ts";
import type { FieldMap } from "./fields.ts";
import { stepsOfName } from "./nested.ts";
import { isForm, readInput } from "./read-input.ts";
import { shapeOf } from "./schema-shape.ts";
import { schemaOutputOf } from "./unsent.ts";

/** A schema may hold itself, and a form's names are short. */
const MAX_DEPTH = 4;

/**
 * What was typed, to show again. A form sends nothing for a box that is not ticked, and the page
 * would go back to the stored tick. So each such box of the schema is there as "".
 */
export async function typedAndUnticked(
  input: unknown,
  lists: readonly string[],
  schema: StandardSchema | undefined,
): Promise<FieldMap> {
  const typed = readInput(input, lists);
  if (!schema || !isForm(input)) return typed;
  const sent = new Set(Array.from(typed.keys()).flatMap(namesAlong));

  async function addBoxesOf(object: StandardSchema, path: readonly string[]) {
    const shape = shapeOf(object);
    for (const step of path.length < MAX_DEPTH ? shape.names : []) {
      const [field, name] = [shape.at(step), [...path, step].join(".")];
      if (!field) continue;
      if (shapeOf(field).kind === "object") await addBoxesOf(field, [...path, step]);
      else if (!sent.has(name) && (await isBox(field))) typed.set(name, "");
    }
  }
  await addBoxesOf(schema, []);
  return typed;
}

/** `a[b][0]` has sent something for `a`, `a.b` and `a.b.0`. */
function namesAlong(name: string): string[] {
  const steps = stepsOfName(name).slice(0, MAX_DEPTH);
  return [name, ...steps.map((_, at) => steps.slice(0, at + 1).join("."))];
}

async function isBox(field: StandardSchema): Promise<boolean> {
  if (shapeOf(field).kind === "list") return true;
  return (
    (await schemaOutputOf(field, undefined)) === false ||
    (await schemaOutputOf(field, "on")) === true
  );
}
