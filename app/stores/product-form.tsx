"use client";

import { useActionState, type ReactNode } from "react";
import type { FieldErrors, FormValues } from "to-param/attributes";
import { fieldIds } from "to-param/react";
import { Submit } from "@/components/submit";
import { Product } from "@/generated/identities";

export interface FormState {
  values: FormValues;
  errors?: FieldErrors;
}

const LABELS = { sku: "SKU", title: "Title", price: "Price" };

export function ProductForm(props: {
  action: (previous: FormState, form: FormData) => Promise<FormState>;
  product: { uid: string } | null;
  /** The fields to show, with their first values. */
  fields: Partial<Record<keyof typeof LABELS, string>>;
  submit: string;
  /** The `KeyInput`. */
  children: ReactNode;
}) {
  const [{ values, errors }, action] = useActionState(props.action, { values: props.fields });
  const id = fieldIds(Product.by.uid, props.product);

  return (
    <form action={action} className="card stack">
      {props.children}
      {Object.entries(LABELS)
        .filter(([name]) => name in props.fields)
        .map(([name, label]) => (
          <div key={name} className="field">
            <label htmlFor={id(name)}>{label}</label>
            <input
              id={id(name)}
              name={name}
              defaultValue={values[name]?.toString()}
              inputMode={name === "price" ? "decimal" : "text"}
              aria-invalid={Boolean(errors?.[name])}
              aria-describedby={id(`${name}-error`)}
            />
            <p id={id(`${name}-error`)} className="error" aria-live="polite">
              {errors?.[name]?.join(" ")}
            </p>
          </div>
        ))}
      <Submit>{props.submit}</Submit>
    </form>
  );
}
