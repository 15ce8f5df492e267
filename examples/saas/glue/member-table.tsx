"use client";

import { startTransition, useOptimistic, type SubmitEvent } from "react";
import { KeyCheckbox, selectedParams, useMutation } from "to-param/react";
import { Membership } from "@/generated/identities";
import type { Membership as Member } from "@/generated/prisma/browser";
import { remove } from "./member-actions";
import { removalMessage } from "./removal-message";
import { RoleForm } from "./role-form";
import { SubmitButton } from "./submit-button";

export function MemberTable({ rows, org }: { rows: Member[]; org: string }) {
  const { action, result, errors, values } = useMutation(remove);
  const [leaving, showLeaving] = useOptimistic<string[]>([]);
  const hideTicked = ({ currentTarget }: SubmitEvent<HTMLFormElement>) =>
    startTransition(() => showLeaving(selectedParams(Membership, currentTarget)));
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
            <RoleForm member={member} org={org} />
          </li>
        ))}
      </ul>
      <form id="remove" action={action} onSubmit={hideTicked}>
        <input type="hidden" name="shownOrg" value={org} />
        <SubmitButton>Remove</SubmitButton>{" "}
        <output>{result?.ok ? removalMessage(result) : errors.$form}</output>
      </form>
    </>
  );
}
