"use client";
import type { ReactNode } from "react";
import { useMutation } from "to-param/react";
import { addProject, deleteProject, renameProject } from "./actions";
import { SubmitButton } from "./submit-button";

/** Each form's children are the hidden inputs that say which record it is about. */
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
      <SubmitButton disabled={isPending}>{slug ? "Rename" : "Add a project"}</SubmitButton>
      <output>{errors.slug ?? errors.$form}</output>
    </form>
  );
}

export function DeleteForm({ children }: FormProps) {
  const { action, errors, isPending } = useMutation(deleteProject);
  return (
    <form action={action}>
      {children}
      <SubmitButton disabled={isPending}>Delete</SubmitButton>
      <output>{errors.$form}</output>
    </form>
  );
}
