"use client";

import { startTransition, useOptimistic, useState } from "react";
import type { MutationResult } from "to-param/next";
import { KeyCheckbox, selectedParams } from "to-param/react";
import { Membership } from "@/generated/identities";
import { Role, type Membership as Row } from "@/generated/prisma/browser";
import { remove, setRole } from "./member-actions";

export function MemberTable({ rows }: { rows: Row[] }) {
  const [shown, show] = useOptimistic(rows);
  const [result, setResult] = useState<MutationResult>();
  const pick = (member: Row, role: Role) =>
    startTransition(async () => {
      show((all) => all.map((row) => (row === member ? { ...row, role } : row)));
      setResult(await setRole(Membership.toParam(member), { role }));
    });
  async function removeTicked(form: FormData) {
    const ticked = selectedParams(Membership, form);
    show((all) => all.filter((row) => !ticked.includes(Membership.toParam(row))));
    setResult(await remove(ticked));
  }
  return (
    <form action={removeTicked}>
      {shown.map((member) => (
        <p key={member.userId} id={Membership.domId(member)}>
          <label>
            <KeyCheckbox of={Membership} value={member} /> {member.userId}
          </label>
          <select
            aria-label="Role"
            value={member.role}
            onChange={(event) => pick(member, event.target.value as Role)}
          >
            {Object.values(Role).map((role) => (
              <option key={role}>{role}</option>
            ))}
          </select>
        </p>
      ))}
      <button>Remove</button> <output>{result?.ok === false && result.errors.$form}</output>
    </form>
  );
}
