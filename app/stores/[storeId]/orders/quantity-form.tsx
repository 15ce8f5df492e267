"use client";

import { useActionState } from "react";
import type { KeyOf } from "to-param";
import { fieldIds, KeyInput } from "to-param/react";
import { Submit } from "@/components/submit";
import { OrderLine } from "@/generated/identities";
import { setQuantity } from "./actions";

export function QuantityForm({ line }: { line: KeyOf<typeof OrderLine> & { quantity: number } }) {
  const [message, action] = useActionState(setQuantity, null);
  const id = fieldIds(OrderLine, line);
  return (
    <form action={action} className="inline">
      <KeyInput of={OrderLine} value={line} />
      <label htmlFor={id("quantity")} className="unseen">
        Quantity of line {line.position}
      </label>
      <input
        id={id("quantity")}
        name="quantity"
        type="number"
        min={1}
        max={999}
        required
        defaultValue={line.quantity}
      />
      <Submit className="quiet">Set</Submit>
      <output className="muted">{message}</output>
    </form>
  );
}
