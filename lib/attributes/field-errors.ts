import type { SchemaIssue } from "../core/standard-schema.ts";
import type { Origins } from "./apply.ts";
import { isIndex, type SentPlace } from "./nested.ts";

/** Messages by field name. Those about the form as a whole are under `$form`. */
export type FieldErrors = Partial<Record<string, string[]>>;

/** How the places in a schema's input came from what was sent. */
export interface Sources {
  readonly isForm: boolean;
  readonly origins: Origins;
  placeOf(this: void, path: readonly string[]): SentPlace;
}

export function pathOf({ path }: SchemaIssue): string[] {
  return Array.from(path ?? [], (step) => String(typeof step === "object" ? step.key : step));
}

/** Files each message under the dotted name of its input. With no `sources`, the paths are the form's own. */
export function groupByField(issues: readonly SchemaIssue[], sources?: Sources): FieldErrors {
  const errors = new Map<string, Set<string>>();
  for (const issue of issues) {
    for (const name of errorNamesOf(pathOf(issue), sources))
      errors.set(name, (errors.get(name) ?? new Set<string>()).add(issue.message));
  }
  return Object.fromEntries(Array.from(errors, ([name, messages]) => [name, [...messages]]));
}

function errorNamesOf(path: readonly string[], sources?: Sources): string[] {
  const [field] = path;
  if (field === undefined || field === "__proto__") return ["$form"];
  if (!sources) return [path.join(".")];

  const { steps, inside } = sources.placeOf(path);
  // A form has no input for a place inside one value, such as one item of a repeated name.
  const names = [sources.isForm ? steps : [...steps, ...inside]];
  // An object's list of plain values may be shown as one control, or as one for each item.
  if (!sources.isForm && isIndex(inside.at(-1) ?? ""))
    names.push([...steps, ...inside.slice(0, -1)]);
  // The form shows the virtual field, not the ones that it filled.
  const virtual = sources.origins.get(field);
  if (virtual !== undefined) names.push([virtual]);
  return names.map((name) => name.join("."));
}
