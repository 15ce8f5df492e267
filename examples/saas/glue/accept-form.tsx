"use client";

import { useMutation } from "to-param/react";
import { accept } from "./invite-actions";

export function AcceptForm({ token }: { token: string }) {
  const { action, errors, isPending } = useMutation(accept);
  return (
    <form action={action}>
      <input type="hidden" name="token" value={token} />
      <button disabled={isPending}>Accept</button> <output>{errors.$form}</output>
    </form>
  );
}
