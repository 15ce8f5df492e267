"use client";

import { createContext, type ComponentProps } from "react";
import type { FormValues } from "to-param/attributes";
import type { MutationResult } from "to-param/next";
import { useMutation } from "to-param/react";

type Props = Omit<ComponentProps<"form">, "action"> & {
  /** Its `reply`, if it has one, is the message to show. */
  mutation: (previous: null, form: FormData) => Promise<MutationResult<string | undefined>>;
};

/** What the form sent, if that failed. With JavaScript off, its boxes are ticked again from it. */
export const FailedValues = createContext<FormValues>({});

/** A form that has no fields to correct, only buttons and boxes to tick. */
export function MutationForm({ mutation, children, ...props }: Props) {
  const { action, result, errors, values } = useMutation(mutation);
  return (
    <form {...props} action={action}>
      <FailedValues value={values}>{children}</FailedValues>
      <output className={result?.ok ? "muted" : "error"}>
        {result?.ok ? result.data : errors.$form?.join(" ")}
      </output>
    </form>
  );
}
