"use client";

import type { ComponentProps } from "react";
import { useFormStatus } from "react-dom";

export function Submit({ disabled, ...props }: ComponentProps<"button">) {
  const { pending } = useFormStatus();
  return <button {...props} disabled={disabled || pending} aria-busy={pending} />;
}
