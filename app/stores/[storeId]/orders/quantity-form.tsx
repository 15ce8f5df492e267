"use client";

import { useState } from "react";
import type { KeyOf } from "to-param";
import { fieldIds, KeyInput, useMutation } from "to-param/react";
import { EditInput } from "@/components/edit-input";
import { Submit } from "@/components/submit";
import { OrderLine } from "@/generated/identities";
import { setQuantity } from "./actions";

export function QuantityForm({ line }: { line: KeyOf<typeof OrderLine> & { quantity: number } }) {
  const { action, result, errors, values } = useMutation(setQuantity);
  // The answer was about another number, once this one is changed.
  const [outdated, setOutdated] = useState<typeof result>(null);
  const message = result?.ok ? "Saved." : (errors.quantity ?? errors.$form);
  const id = fieldIds(OrderLine, line);
  return (
    <form action={action} className="inline">
      <KeyInput of={OrderLine} value={line} />
      <label htmlFor={id("quantity")} className="unseen">
        Quantity of line {line.position}
      </label>
      <EditInput
        id={id("quantity")}
        name="quantity"
        type="number"
        min={1}
        max={999}
        required
        stored={String(line.quantity)}
        values={values}
        onChange={() => setOutdated(result)}
      />
      <Submit className="quiet">Set</Submit>
      <output className={result?.ok ? "muted" : "error"}>{result !== outdated && message}</output>
    </form>
  );
}
