"use client";

import { startTransition, useOptimistic, type ChangeEvent } from "react";
import { KeyInput, useMutation } from "to-param/react";
import { Membership } from "@/generated/identities";
import { Role, type Membership as Member } from "@/generated/prisma/browser";
import { setRole } from "./member-actions";

export function RoleForm({ member, org }: { member: Member; org: string }) {
  const { action, result, errors, isPending } = useMutation(setRole);
  const [role, showRole] = useOptimistic<string>(member.role);
  function pick({ target }: ChangeEvent<HTMLSelectElement>) {
    const form = new FormData(target.form ?? undefined);
    startTransition(() => {
      showRole(target.value);
      action(form);
    });
  }
  return (
    <form action={action}>
      <KeyInput of={Membership} value={member} />
      <input type="hidden" name="shownOrg" value={org} />
      <input type="hidden" name="shownRole" value={role} />
      <output>{!isPending && (result?.ok ? "Saved." : (errors.role ?? errors.$form))}</output>{" "}
      <select name="role" aria-label={`Role of ${member.userId}`} value={role} onChange={pick}>
        {Object.values(Role).map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>{" "}
      <noscript>
        <button>Save</button>
      </noscript>
    </form>
  );
}
