"use client";

import type { ComponentProps } from "react";
import type { MutationResult } from "to-param/next";
import { useMutation } from "to-param/react";

type Props = Omit<ComponentProps<"form">, "action"> & {
  /** Its `reply`, if it has one, is the message to show. */
  mutation: (previous: null, form: FormData) => Promise<MutationResult<string | undefined>>;
};

/** A form that has no fields to correct, only buttons and boxes to tick. */
export function MutationForm({ mutation, children, ...props }: Props) {
  const { action, result, errors } = useMutation(mutation);
  return (
    <form {...props} action={action}>
      {children}
      <output className={result?.ok ? "muted" : "error"}>
        {result?.ok ? result.data : errors.$form?.join(" ")}
      </output>
    </form>
  );
}
