"use client";

import { useAction } from "next-safe-action/hooks";
import { useActionState, type SubmitEvent } from "react";
import { setUrl } from "./set-url";
import { SubmitButton } from "./submit-button";

export function UrlForm({ param, url }: { param: string; url: string }) {
  // next-safe-action's hooks need JavaScript. Without it, the browser posts to `action`.
  const [posted, action] = useActionState(setUrl, {});
  const { execute, result, isIdle, isPending, hasErrored } = useAction((form: FormData) =>
    setUrl({}, form),
  );
  const { validationErrors: refusal, serverError } = isIdle ? posted : result;

  function send(event: SubmitEvent<HTMLFormElement>) {
    event.preventDefault();
    execute(new FormData(event.currentTarget));
  }

  return (
    <form action={action} onSubmit={send}>
      <input type="hidden" name="param" value={param} />
      <input type="hidden" name="shownUrl" value={url} />
      <label>
        Leads to <input name="url" defaultValue={refusal?.typed ?? url} />
      </label>
      <SubmitButton disabled={isPending}>Save</SubmitButton>{" "}
      <output>{refusal?.messages ?? ((hasErrored || serverError) && "Try again.")}</output>
    </form>
  );
}
