"use client";

import { use } from "react";
import { KeyCheckbox } from "to-param/react";
import { FailedValues } from "@/components/mutation-form";
import { Product } from "@/generated/identities";

export function ProductTick({ uid, sku }: { uid: string; sku: string }) {
  return (
    <KeyCheckbox
      of={Product.by.uid}
      value={{ uid }}
      values={use(FailedValues)}
      aria-label={`Select ${sku}`}
    />
  );
}
