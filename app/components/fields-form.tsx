"use client";

import type { ReactNode } from "react";
import type { MutationResult } from "to-param/next";
import { useMutation } from "to-param/react";
import { EditInput } from "./edit-input";
import { Submit } from "./submit";

interface Props {
  mutation: (previous: null, form: FormData) => Promise<MutationResult<unknown>>;
  /** Each has its id, from `fieldIds`, and the value that the form starts with. */
  fields: readonly {
    name: string;
    id: string;
    label: string;
    value: string;
    inputMode?: "decimal";
  }[];
  submit: string;
  /** The `KeyInput`. */
  children: ReactNode;
}

/** Shows each error beside its field, and one under `confirm` as a box to tick. */
export function FieldsForm({ mutation, fields, submit, children }: Props) {
  const { action, errors, values } = useMutation(mutation);
  return (
    <form action={action} className="card stack">
      {children}
      {fields.map(({ name, id, label, value, inputMode }) => (
        <div key={name} className="field">
          <label htmlFor={id}>{label}</label>
          <EditInput
            id={id}
            name={name}
            stored={value}
            values={values}
            inputMode={inputMode}
            aria-invalid={Boolean(errors[name])}
            aria-describedby={`${id}-error`}
          />
          <p id={`${id}-error`} className="error" aria-live="polite">
            {errors[name]?.join(" ")}
          </p>
        </div>
      ))}
      {errors.confirm && (
        <label role="alert">
          <input type="checkbox" name="confirm" />
          {errors.confirm}
        </label>
      )}
      <div className="inline">
        <Submit>{submit}</Submit>
        <output className="error">{errors.$form?.join(" ")}</output>
      </div>
    </form>
  );
}
