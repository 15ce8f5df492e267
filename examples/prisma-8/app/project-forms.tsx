"use client";
import type { ReactNode } from "react";
import { useMutation } from "to-param/react";
import { addProject, deleteProject, renameProject } from "./actions";

/** Each form's children are the `KeyInput` of the record that it is about. */
interface FormProps {
  readonly children: ReactNode;
}

/** Renames the project that has this slug, or without one adds a project. */
export function SlugForm({ slug, children }: FormProps & { readonly slug?: string }) {
  const { action, errors, values, isPending } = useMutation(slug ? renameProject : addProject);
  return (
    <form action={action}>
      {children}
      <label>
        Name <input name="slug" defaultValue={values.slug ?? slug} />
      </label>{" "}
      <button disabled={isPending}>{slug ? "Rename" : "Add a project"}</button>
      <output>{errors.slug ?? errors.$form}</output>
    </form>
  );
}

export function DeleteForm({ children }: FormProps) {
  const { action, errors, isPending } = useMutation(deleteProject);
  return (
    <form action={action}>
      {children}
      <button disabled={isPending}>Delete</button>
      <output>{errors.$form}</output>
    </form>
  );
}
