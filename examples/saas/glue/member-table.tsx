"use client";

import { startTransition, useOptimistic, type SubmitEvent } from "react";
import { KeyCheckbox, selectedParams, useMutation } from "to-param/react";
import { Membership } from "@/generated/identities";
import type { Membership as Member } from "@/generated/prisma/browser";
import { remove } from "./member-actions";
import { RoleForm } from "./role-form";

export function MemberTable({ rows }: { rows: Member[] }) {
  const { action, result, errors, values } = useMutation(remove);
  const [leaving, showLeaving] = useOptimistic<string[]>([]);
  const hideTicked = ({ currentTarget }: SubmitEvent<HTMLFormElement>) =>
    startTransition(() => showLeaving(selectedParams(Membership, currentTarget)));
  const skipped = result?.ok ? result.skipped.length : 0;
  return (
    <>
      <ul className="members">
        {rows.map((member) => (
          // Hidden and not dropped, so that a failure brings the row back with its tick.
          <li
            key={member.userId}
            id={Membership.domId(member)}
            hidden={leaving.includes(Membership.toParam(member))}
          >
            <label>
              <KeyCheckbox of={Membership} value={member} values={values} form="remove" />{" "}
              {member.userId}
            </label>
            <RoleForm member={member} />
          </li>
        ))}
      </ul>
      <form id="remove" action={action} onSubmit={hideTicked}>
        <button>Remove</button>{" "}
        <output>
          {result?.ok ? `Removed ${result.data}.` : errors.$form}
          {skipped > 0 && ` Skipped ${skipped}: only an owner removes members, and owners stay.`}
        </output>
      </form>
    </>
  );
}
