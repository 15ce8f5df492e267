import { useActionState, useEffect, useRef } from "react";
import { renewDefaults } from "./form-defaults.ts";

const cancel = (event: Event) => event.preventDefault();
const renew = ({ target }: Event) => renewDefaults(target as HTMLFormElement);

/**
 * `useActionState`, except for the reset that React gives a form after its action. A failure cancels
 * it, so the form keeps its text, selects, ticks and files. A success resets to the newest defaults.
 */
export function useAnswer<Answer extends { readonly ok: boolean }>(
  send: (data: FormData) => Promise<Answer>,
) {
  // An action is given the form's data, and not the form.
  const submitted = useRef<HTMLFormElement>(null);
  useEffect(() => {
    const note = ({ target }: Event) => (submitted.current = target as HTMLFormElement);
    document.addEventListener("submit", note, true);
    return () => document.removeEventListener("submit", note, true);
  }, []);

  const [last, action, isPending] = useActionState<Sent<Answer>, FormData>(
    async (previous, data) => {
      const form = submitted.current;
      const answer = await send(data);
      previous.form?.removeEventListener("reset", cancel);
      form?.addEventListener("reset", answer.ok ? renew : cancel);
      return { answer, form };
    },
    { answer: null, form: null },
  );
  // React's reset is over by now, and a reset button must work again.
  useEffect(() => last.form?.removeEventListener("reset", cancel), [last]);
  // The saved row may arrive in a later render than the answer.
  useEffect(() => {
    if (last.answer?.ok && last.form) renewDefaults(last.form);
  });

  return { answer: last.answer, action, isPending };
}

interface Sent<Answer> {
  readonly answer: Answer | null;
  readonly form: HTMLFormElement | null;
}
