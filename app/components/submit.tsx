"use client";

import type { ComponentProps } from "react";
import { useFormStatus } from "react-dom";

/** It is never `disabled`, since that would take the keyboard's focus away. */
export function Submit({ disabled, ...props }: ComponentProps<"button">) {
  const { pending } = useFormStatus();
  const isOff = disabled || pending;
  return (
    <button
      {...props}
      aria-disabled={isOff}
      aria-busy={pending}
      // The answer can come between the clicks of a double click, and turn Pin into Unpin.
      onClick={(event) => (isOff || event.detail > 1) && event.preventDefault()}
    />
  );
}
