import { useActionState, useEffect, useRef } from "react";

const cancel = (event: Event) => event.preventDefault();

/**
 * `useActionState`, except that a failure cancels the reset that React gives a form after its
 * action. The form then keeps its text, selects, ticks and files.
 */
export function useAnswer<Answer extends { readonly ok: boolean }>(
  send: (data: FormData) => Promise<Answer>,
) {
  // An action is given the form's data, and not the form.
  const submitted = useRef<EventTarget>(null);
  useEffect(() => {
    const note = ({ target }: Event) => (submitted.current = target);
    document.addEventListener("submit", note, true);
    return () => document.removeEventListener("submit", note, true);
  }, []);

  const [last, action, isPending] = useActionState<Sent<Answer>, FormData>(
    async (previous, data) => {
      const form = submitted.current;
      const answer = await send(data);
      previous.form?.removeEventListener("reset", cancel);
      if (!answer.ok) form?.addEventListener("reset", cancel);
      return { answer, form };
    },
    { answer: null, form: null },
  );
  // React's reset is over by now, and a reset button must work again.
  useEffect(() => last.form?.removeEventListener("reset", cancel), [last]);

  return { answer: last.answer, action, isPending };
}

interface Sent<Answer> {
  readonly answer: Answer | null;
  readonly form: EventTarget | null;
}
