"use client";

import type { ComponentProps, MouseEvent } from "react";

// A fast server answers between the two clicks, and the second would send the cleared form.
function ignoreSecondClick(event: MouseEvent) {
  if (event.detail > 1) event.preventDefault();
}

export function SubmitButton(props: Omit<ComponentProps<"button">, "onClick">) {
  return <button {...props} onClick={ignoreSecondClick} />;
}
