import type { FormValues } from "../core/form-fields.ts";

type Cause = "unreachable" | "too-large";

/** The request never reached the mutation, or its answer was lost. */
export interface Undelivered {
  readonly ok: false;
  readonly reason: Cause;
  readonly errors: Partial<Record<string, string[]>>;
  readonly codes: Partial<Record<string, Cause[]>>;
  readonly values: FormValues;
}

const SENTENCES = {
  unreachable: "The server could not be reached. Check your connection, and try again.",
  "too-large": "This is too large to send. Shorten the text, or choose a smaller file.",
};

/** React adds fields of its own to a form, so one that is nearly at the limit may be past it. */
const NEARLY = 0.95;

/** The failure for an error of the way to the server. It throws any other. */
export async function undelivered(
  error: unknown,
  form: FormData,
  bodySizeLimit: number,
): Promise<Undelivered> {
  const reason = await causeOf(error, form, bodySizeLimit);
  if (!reason) throw error;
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
  return {
    ok: false,
    reason,
    errors: { $form: [SENTENCES[reason]] },
    codes: { $form: [reason] },
    values,
  };
}

/**
 * `fetch` fails with a TypeError, and Next with a plain Error if a gateway answers in its place.
 * A redirect and the server's own errors have a digest, and only the form's size tells Next's 413 from those.
 */
async function causeOf(error: unknown, form: FormData, limit: number): Promise<Cause | undefined> {
  if (!(error instanceof Error) || !["TypeError", "Error"].includes(error.name)) return undefined;
  const digest = "digest" in error ? String(error.digest) : undefined;
  if (digest?.startsWith("NEXT_")) return undefined;
  if ((await new Response(form).blob()).size > limit * NEARLY) return "too-large";
  return digest === undefined ? "unreachable" : undefined;
}
