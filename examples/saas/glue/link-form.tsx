"use client";

import { useForm, type Path } from "react-hook-form";
import { addLink } from "./add-link";

type Values = { key: string; target: { url: string } };

export function LinkForm({ workspace }: { workspace: string }) {
  const { register, handleSubmit, setError, reset, formState } = useForm<Values>();
  const { errors } = formState;

  async function save(values: Values) {
    const result = await addLink(workspace, values).catch(() => null);
    if (result?.ok) return reset();
    for (const [name, messages] of Object.entries(result?.errors ?? { $form: ["Try again."] }))
      setError(name === "$form" ? "root" : (name as Path<Values>), { message: messages?.[0] });
  }

  return (
    <form onSubmit={handleSubmit(save)}>
      <label>
        Key <input {...register("key")} /> {errors.key?.message}
      </label>
      <label>
        URL <input {...register("target.url")} /> {errors.target?.url?.message}
      </label>
      <button>Add</button> <output>{errors.root?.message}</output>
    </form>
  );
}
