"use client";

import { startTransition } from "react";
import { useForm } from "react-hook-form";
import { KeyInput, useMutation } from "to-param/react";
import { Org } from "@/generated/identities";
import { addLink } from "./add-link";
import { SubmitButton } from "./submit-button";

type Values = { key: string; target: { url: string } };

export function LinkForm({ org }: { org: { id: string } }) {
  const { action, errors: refusals, values, isPending } = useMutation(addLink);
  const { register, handleSubmit, formState } = useForm<Values>();
  const { errors } = formState;

  // react-hook-form checks the fields first. Without JavaScript, the browser posts to `action`.
  const checkAndSend = handleSubmit((_, event) =>
    startTransition(() => action(new FormData(event?.target))),
  );

  return (
    <form action={action} onSubmit={checkAndSend}>
      <KeyInput of={Org} value={org} />
      <label>
        Key <input {...register("key", { required: "Enter a key." })} defaultValue={values.key} />
        <strong role="alert">{errors.key?.message ?? refusals.key}</strong>
      </label>
      <label>
        URL{" "}
        <input
          {...register("target.url", { required: "Enter a URL." })}
          defaultValue={values["target.url"]}
        />
        <strong role="alert">{errors.target?.url?.message ?? refusals["target.url"]}</strong>
      </label>
      <SubmitButton disabled={isPending}>Add</SubmitButton> <output>{refusals.$form}</output>
    </form>
  );
}
