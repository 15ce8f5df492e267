/** The same for every model. */
export const FORM = `"use client";

import { useId, type ReactNode } from "react";
import type { MutationResult } from "to-param/next";
import { useMutation } from "to-param/react";

export interface Field {
  name: string;
  label: string;
  value: string;
  type?: "date" | "datetime-local";
  choices?: string[];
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
      {fields.map(({ name, label, value, type, choices }) => {
        const id = \`\${formId}-\${name}\`;
        const shown = String(values[name] ?? value);
        const control = {
          id,
          name,
          defaultValue: shown,
          "aria-invalid": name in errors,
          "aria-describedby": \`\${id}-error\`,
        };
        return (
          // Next may keep this page and show it again. A new stored value then needs a new input.
          <p key={name + value}>
            <label htmlFor={id}>{label}</label>{" "}
            {choices ? (
              // React resets a select to the value that it was first given.
              <select key={shown} {...control}>
                {choices.map((choice) => (
                  <option key={choice}>{choice}</option>
                ))}
              </select>
            ) : value.includes("\\n") ? (
              <textarea {...control} />
            ) : (
              <input {...control} type={type} step={type === "datetime-local" ? "any" : undefined} />
            )}{" "}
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
`;
