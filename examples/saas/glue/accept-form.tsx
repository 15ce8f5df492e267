"use client";

import { useMutation } from "to-param/react";
import { accept } from "./invite-actions";
import { SubmitButton } from "./submit-button";

export function AcceptForm({ token }: { token: string }) {
  const { action, errors, isPending } = useMutation(accept);
  return (
    <form action={action}>
      <input type="hidden" name="token" value={token} />
      <SubmitButton disabled={isPending}>Accept</SubmitButton> <output>{errors.$form}</output>
    </form>
  );
}
