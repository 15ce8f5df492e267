"use client";

import { useAction } from "next-safe-action/hooks";
import { useState } from "react";
import { setUrl } from "./set-url";

export function UrlForm({ param, url }: { param: string; url: string }) {
  const { execute, result, hasErrored } = useAction(setUrl);
  const [typed, setTyped] = useState(url);
  const errors = result.validationErrors;
  const message = errors?.url?._errors ?? errors?._errors ?? result.serverError;
  return (
    <form action={() => execute({ param, url: typed })}>
      <label>
        Leads to <input value={typed} onChange={(event) => setTyped(event.target.value)} />
      </label>
      <button>Save</button> <output>{hasErrored && (message ?? "Try again.")}</output>
    </form>
  );
}
