/** One call of a mutation. Every argument comes from the browser, which can change its value and its type. */
export interface Call {
  /** What was bound or passed before the input. Absent if the key should be in the form. */
  readonly key: { readonly value: unknown } | undefined;
  /** A form, or an object. */
  readonly input: unknown;
  /** Empty unless the input is a form. */
  readonly form: FormData;
}

/**
 * Tells the call forms apart: `(form)`, `(previous, form)`, `(key, input)` and `(key, previous, form)`.
 * A previous result is never a text or a list, which a key is.
 */
export function readCall(args: readonly unknown[]): Call {
  const [first] = args;
  const last = args.at(-1);
  const isKey = typeof first === "string" || Array.isArray(first);
  if (!(last instanceof FormData))
    return {
      key: { value: first },
      input: args.length > 1 ? (last ?? {}) : {},
      form: new FormData(),
    };
  return { key: isKey || args.length > 2 ? { value: first } : undefined, input: last, form: last };
}
