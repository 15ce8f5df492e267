/** The folder under `app` that all scaffolds share. Next serves nothing from one that starts with `_`. */
export const SHARED_FOLDER = "_scaffold";

const VIEWER = `/** Whoever is asking. Every rule in an access.ts is given this. */
export type Viewer = { id: string } | null;

export async function currentViewer(): Promise<Viewer> {
  // Read your session here. Null stands for a visitor who has not signed in.
  return null;
}
`;

const FORM = `"use client";

import { useId, type ReactNode } from "react";
import type { MutationResult } from "to-param/next";
import { useMutation } from "to-param/react";

export interface Field {
  name: string;
  label: string;
  /** The stored value, or a new row's default, as text. */
  value: string;
  type?: "date" | "datetime-local" | "textarea";
  choices?: { value: string; label: string }[];
}

interface Props {
  mutation: (previous: null, form: FormData) => Promise<MutationResult>;
  fields?: Field[];
  submit: string;
  /** The KeyInput, which says what record the form is about. */
  children?: ReactNode;
}

/** Shows each error beside its field, and keeps what was typed. */
export function Form({ mutation, fields = [], submit, children }: Props) {
  const { action, errors, values, isPending } = useMutation(mutation);
  const formId = useId();
  return (
    <form action={action}>
      {children}
      {fields.map((field) => {
        const { name, label, value } = field;
        const id = \`\${formId}-\${name}\`;
        const first = String(values[\`was.\${name}\`] ?? value);
        return (
          // Next may keep this page and show it again. A new stored value then needs a new input.
          <p key={name + first}>
            <label htmlFor={id}>{label}</label>{" "}
            <Control {...field} id={id} value={String(values[name] ?? value)} isInvalid={name in errors} />{" "}
            {/* The action compares the two, and writes only what this user has changed. */}
            <input type="hidden" name={\`was.\${name}\`} value={first} />
            <strong id={\`\${id}-error\`} aria-live="polite">
              {errors[name]?.join(" ")}
            </strong>
          </p>
        );
      })}
      <button disabled={isPending}>{submit}</button> <output>{errors.$form?.join(" ")}</output>
    </form>
  );
}

function Control({ id, name, value, type, choices, isInvalid }: Field & { id: string; isInvalid: boolean }) {
  const props = { id, name, defaultValue: value, "aria-invalid": isInvalid, "aria-describedby": \`\${id}-error\` };
  if (choices) {
    // A value that is not among the choices must stay as it is, unless the user picks another.
    const kept = choices.some((choice) => choice.value === value) ? [] : [{ value, label: value }];
    return (
      <select {...props}>
        {[...kept, ...choices].map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </select>
    );
  }
  // An <input> would drop a line break.
  if (type === "textarea" || /[\\r\\n]/.test(value)) return <textarea {...props} rows={4} />;
  return <input {...props} type={type} step={type === "datetime-local" ? "any" : undefined} />;
}
`;

const CHANGES = `import type { z } from "zod";
import type { Field } from "./form";

interface Submission {
  form: FormData;
  fail(errors: Record<string, string>): never;
}

/** A browser sends each line break as CRLF, and may leave the seconds out of a time. */
function normalised({ type }: Field, sent: unknown): string {
  const text = String(sent ?? "").replace(/\\r\\n?/g, "\\n");
  return type === "datetime-local" && text ? String(Date.parse(\`\${text}Z\`)) : text;
}

/**
 * What this user has changed in an edit form, checked. Other fields are not written, so a tab that
 * has been open for a while can't undo someone else's edit. A field that both have changed is an error.
 */
export function changesOf<Row, Checks extends { [Name in keyof Row]?: z.ZodType }>(
  row: Row,
  fields: Field[],
  checks: Checks,
  { form, fail }: Submission,
) {
  const data: Record<string, unknown> = {};
  const where: Record<string, unknown> = {};
  const errors: Record<string, string> = {};
  for (const field of fields) {
    const { name } = field;
    const check = checks[name as keyof Row];
    const [typed, first, stored] = [form.get(name), form.get(\`was.\${name}\`), field.value].map((text) =>
      normalised(field, text),
    );
    if (!check || !form.has(name) || typed === first || typed === stored) continue;
    const { data: value, error } = check.safeParse(String(form.get(name)).replace(/\\r\\n?/g, "\\n"));
    if (stored !== first) errors[name] = "Someone else has changed this. Copy your text, and reload the page.";
    else if (error) errors[name] = error.issues.map(({ message }) => message).join(" ");
    data[name] = value;
    // The write applies only if the field is still as it was read here.
    where[name] = row[name as keyof Row];
  }
  if (Object.keys(errors).length) fail(errors);
  return { data, where } as {
    data: { [Name in keyof Checks]?: Checks[Name] extends z.ZodType ? z.output<Checks[Name]> : never };
    where: { [Name in keyof Checks & keyof Row]?: Row[Name] };
  };
}
`;

const CHECKS = `import { z } from "zod";

// A form sends text, so each of these starts from a string.

export const longText = (max: number, min = 1) =>
  z
    .string()
    .max(max, \`Use at most \${max} characters.\`)
    .refine((value) => value.trim().length >= min, "Fill this in.")
    .refine((value) => !value.includes("\\0"), "Remove the null character.");

export const text = (max: number, min = 1) => z.string().trim().pipe(longText(max, min));

export const like = (pattern: RegExp, message: string) => z.string().trim().regex(pattern, message);

export const wholeNumber = (min: number, max: number) =>
  like(/^-?\\d+$/, "Enter a whole number.")
    .transform(Number)
    .refine((value) => value >= min && value <= max, \`Enter a number from \${min} to \${max}.\`);

export const instant = (toIso: (typed: string) => string) =>
  like(/^\\d{4}-\\d\\d-\\d\\d/, "Enter a date.")
    .transform((typed) => new Date(toIso(typed)))
    .refine((date) => !Number.isNaN(date.getTime()), "Enter a date.");

/** Stands before the check of a select that starts empty. */
export const choice = z.string().min(1, "Choose one.");

/** An empty field is stored as null. */
export const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess((value) => (typeof value === "string" && !value.trim() ? null : value), schema.nullable());
`;

/** The same for every model, by their names in the shared folder. Only forms with fields need zod. */
export const sharedFiles = (hasFields: boolean) => ({
  "viewer.ts": VIEWER,
  "form.tsx": FORM,
  ...(hasFields && { "checks.ts": CHECKS, "changes.ts": CHANGES }),
});
