"use client";

import { useActionState, useSyncExternalStore } from "react";
import type { FormValues } from "../core/form-fields.ts";
import { undelivered, type Undelivered } from "./undelivered.ts";
import { useAnswer } from "./use-answer.ts";
import { useUntilHidden } from "./use-until-hidden.ts";

type FormAnswer =
  | { readonly ok: true }
  | {
      readonly ok: false;
      readonly errors: Errors;
      readonly codes: Errors;
      readonly values: FormValues;
    };
type Errors = Partial<Record<string, string[]>>;

type CodeOf<Result> = Result extends { readonly codes: Partial<Record<string, (infer Code)[]>> }
  ? Code
  : never;

/** A form's mutation, and what it last answered. */
interface MutationState<Result> {
  /** For `<form action>`. It works before JavaScript has loaded, and without it. */
  readonly action: (form: FormData) => void;
  /** Null until the form has been sent. */
  readonly result: Result | Undelivered | null;
  /** Messages by field, and under `$form`. It is empty unless the mutation failed. */
  readonly errors: Errors;
  /** The code of each of those messages, to translate it by. */
  readonly codes: Partial<Record<string, CodeOf<Result | Undelivered>[]>>;
  /** What was typed into a form that failed. With JavaScript off, `defaultValue` needs it. */
  readonly values: FormValues;
  /** Whether an answer is being waited for. */
  readonly isPending: boolean;
}

interface SendingOptions {
  /** The app's `serverActions.bodySizeLimit` in bytes, if it sets one. Default: 1,048,576, as in Next. */
  readonly bodySizeLimit?: number;
}

/**
 * `useActionState` for a mutation. After any failure the form keeps what was typed, chosen and
 * ticked, and after a success it shows the newest defaults. A lost connection and a form that is
 * too large are failures too, where they would replace the page with an error.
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
  options?: SendingOptions,
): MutationState<Result>;
export function useMutation(
  mutation: (previous: never, form: FormData) => Promise<FormAnswer>,
  { bodySizeLimit = 1024 * 1024 }: SendingOptions = {},
): MutationState<FormAnswer> {
  const send: (previous: FormAnswer | null, form: FormData) => Promise<FormAnswer> =
    Object(mutation);
  // Only the server action itself can be sent without JavaScript.
  const [served, plainAction] = useActionState(send, null);
  const { answer, action, isPending } = useAnswer((form) =>
    send(null, form).catch((error: unknown) => undelivered(error, form, bodySizeLimit)),
  );
  const isHydrated = useSyncExternalStore(
    () => () => {},
    () => true,
    () => false,
  );

  const result = useUntilHidden(answer ?? served);
  const { errors, codes, values } =
    result?.ok === false ? result : { errors: {}, codes: {}, values: {} };
  return { action: isHydrated ? action : plainAction, result, errors, codes, values, isPending };
}
