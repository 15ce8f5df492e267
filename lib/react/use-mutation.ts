"use client";

import { useActionState, useSyncExternalStore } from "react";

type Answer =
  | { readonly ok: true }
  | { readonly ok: false; readonly errors: Errors; readonly values: Values };
type Errors = Partial<Record<string, string[]>>;
type Values = Partial<Record<string, string | string[]>>;

/** The request never reached the server, or its answer was lost. */
interface Unreachable {
  readonly ok: false;
  readonly reason: "unreachable";
  readonly errors: Errors;
  readonly values: Values;
}

/** A form's mutation, and what it last answered. */
export interface MutationState<Result> {
  /** For `<form action>`. It works before JavaScript has loaded, and without it. */
  readonly action: (form: FormData) => void;
  /** Null until the form has been sent. */
  readonly result: Result | Unreachable | null;
  /** Messages by field, and under `$form`. It is empty unless the mutation failed. */
  readonly errors: Errors;
  /** What was typed into a form that failed, for `defaultValue`. */
  readonly values: Values;
  /** Whether an answer is being waited for. */
  readonly isPending: boolean;
}

const UNREACHABLE = "The server could not be reached. Check your connection, and try again.";

/**
 * `useActionState` for a mutation. A lost connection is then a failure that keeps what was typed,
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
export function useMutation<Result extends Answer>(
  mutation: (previous: null, form: FormData) => Promise<Result>,
): MutationState<Result>;
export function useMutation(
  mutation: (previous: never, form: FormData) => Promise<Answer>,
): MutationState<Answer> {
  const send: (previous: Answer | null, form: FormData) => Promise<Answer> = Object(mutation);
  // Only the server action itself can be sent without JavaScript.
  const [served, plainAction] = useActionState(send, null);
  const [caught, guardedAction, isPending] = useActionState(
    (_: Answer | null, form: FormData) =>
      send(null, form).catch((error: unknown) => unreachable(error, form)),
    null,
  );
  const isHydrated = useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );

  const result = caught ?? served;
  const { errors, values } = result?.ok === false ? result : { errors: {}, values: {} };
  return { action: isHydrated ? guardedAction : plainAction, result, errors, values, isPending };
}

/** `fetch` fails with a TypeError. Anything else is a redirect or the server's own error. */
function unreachable(error: unknown, form: FormData): Unreachable {
  if (!(error instanceof TypeError)) throw error;
  const values: Values = {};
  for (const name of form.keys()) {
    const texts = form.getAll(name).filter((value) => typeof value === "string");
    values[name] = texts.length > 1 ? texts : texts[0];
  }
  return { ok: false, reason: "unreachable", errors: { $form: [UNREACHABLE] }, values };
}
