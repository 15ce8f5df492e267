import { asFields } from "../core/fields.ts";
import { HIDDEN_FIELD_PREFIX } from "../core/form-fields.ts";
import { isFields, type FieldMap } from "./fields.ts";

/** The fields that a person filled in, without the hidden ones of Next and this library. */
export function readInput(input: unknown, lists: readonly string[]): FieldMap {
  const form = isForm(input);
  const fields: FieldMap = form
    ? readForm(input)
    : new Map(isFields(input) ? Object.entries(input) : []);
  for (const name of fields.keys()) {
    if (isSkipped(name)) fields.delete(name);
  }
  for (const name of lists) {
    const value = fields.get(name);
    // A form says nothing about boxes that are not ticked; an object that omits a field means it.
    if (value === undefined && form) fields.set(name, []);
    else if (value != null && !Array.isArray(value)) fields.set(name, [value]);
  }
  return fields;
}

// Not `instanceof`: runtimes and test environments bring FormData classes of their own.
export function isForm(input: unknown): input is FormData | URLSearchParams {
  return typeof asFields(input).getAll === "function";
}

function readForm(form: FormData | URLSearchParams): FieldMap {
  const fields: FieldMap = new Map();
  // One walk, because `getAll` for each name would be quadratic.
  form.forEach((entry: FormDataEntryValue, name: string) => {
    if (isEmptyFileInput(entry)) return;
    // A submitted textarea has CRLF where the page, and its `maxlength`, had one line feed.
    const value = typeof entry === "string" ? entry.replace(/\r\n?/g, "\n") : entry;
    const earlier = fields.get(name);
    if (Array.isArray(earlier)) earlier.push(value);
    else fields.set(name, earlier === undefined ? value : [earlier, value]);
  });
  return fields;
}

// With nothing chosen a browser sends a nameless file, which may be given a stand-in name on the way.
function isEmptyFileInput(entry: FormDataEntryValue): boolean {
  return (
    typeof entry !== "string" && entry.size === 0 && ["", "blob", "undefined"].includes(entry.name)
  );
}

function isSkipped(name: string): boolean {
  return (
    name.startsWith("$ACTION") ||
    name.startsWith(HIDDEN_FIELD_PREFIX) ||
    name === "$identity" ||
    // Harmless here, but not in whatever later copies the result by assignment.
    name === "__proto__"
  );
}
