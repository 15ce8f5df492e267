"use client";

import { useActionState, useSyncExternalStore } from "react";
import type { FormValues } from "../core/form-fields.ts";
import { useAnswer } from "./use-answer.ts";

type FormAnswer =
  | { readonly ok: true }
  | { readonly ok: false; readonly errors: Errors; readonly values: FormValues };
type Errors = Partial<Record<string, string[]>>;

/** The request never reached the server, or its answer was lost. */
interface Unreachable {
  readonly ok: false;
  readonly reason: "unreachable";
  readonly errors: Errors;
  readonly values: FormValues;
}

/** A form's mutation, and what it last answered. */
interface MutationState<Result> {
  /** For `<form action>`. It works before JavaScript has loaded, and without it. */
  readonly action: (form: FormData) => void;
  /** Null until the form has been sent. */
  readonly result: Result | Unreachable | null;
  /** Messages by field, and under `$form`. It is empty unless the mutation failed. */
  readonly errors: Errors;
  /** What was typed into a form that failed. With JavaScript off, `defaultValue` needs it. */
  readonly values: FormValues;
  /** Whether an answer is being waited for. */
  readonly isPending: boolean;
}

const UNREACHABLE = "The server could not be reached. Check your connection, and try again.";

/**
 * `useActionState` for a mutation. After any failure the form keeps what was typed, chosen and
 * ticked, and after a success it shows the newest defaults. A lost connection is a failure too,
 * where it would replace the page with an error.
 *
 * @example
 * ```tsx
 * import type { ReactNode } from "react";
 * import { saveProduct } from "@/stores/product-actions";
 *
 * function TitleForm({ keyInput }: { keyInput: ReactNode }) {
 *   const { action, errors, values } = useMutation(saveProduct);
 *   return (
 *     <form action={action}>
 *       {keyInput} <input name="title" defaultValue={values.title} /> {errors.title ?? errors.$form}
 *     </form>
 *   );
 * }
 * ```
 */
export function useMutation<Result extends FormAnswer>(
  mutation: (previous: null, form: FormData) => Promise<Result>,
): MutationState<Result>;
export function useMutation(
  mutation: (previous: never, form: FormData) => Promise<FormAnswer>,
): MutationState<FormAnswer> {
  const send: (previous: FormAnswer | null, form: FormData) => Promise<FormAnswer> =
    Object(mutation);
  // Only the server action itself can be sent without JavaScript.
  const [served, plainAction] = useActionState(send, null);
  const { answer, action, isPending } = useAnswer((form) =>
    send(null, form).catch((error: unknown) => unreachable(error, form)),
  );
  const isHydrated = useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );

  const result = answer ?? served;
  const { errors, values } = result?.ok === false ? result : { errors: {}, values: {} };
  return { action: isHydrated ? action : plainAction, result, errors, values, isPending };
}

/**
 * `fetch` fails with a TypeError, and Next with a plain Error if a gateway answers in its place.
 * A redirect and the server's own errors have a digest.
 */
function unreachable(error: unknown, form: FormData): Unreachable {
  const isOfTransport = error instanceof Error && ["TypeError", "Error"].includes(error.name);
  if (!isOfTransport || "digest" in error) throw error;
  const typed = new Map<string, string[]>();
  // One walk, because `getAll` for each name would be quadratic.
  for (const [name, value] of form) {
    const texts = typed.get(name) ?? [];
    if (typeof value === "string") texts.push(value);
    typed.set(name, texts);
  }
  const values = Object.fromEntries(
    Array.from(typed, ([name, texts]) => [name, texts.length > 1 ? texts : texts[0]]),
  );
  return { ok: false, reason: "unreachable", errors: { $form: [UNREACHABLE] }, values };
}
