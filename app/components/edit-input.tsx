"use client";

import { useEffect, useRef, useState, type ComponentProps } from "react";
import type { FormValues } from "to-param/attributes";

type Props = Omit<ComponentProps<"input">, "value" | "defaultValue"> & {
  name: string;
  stored: string;
  /** What the form sent, if that failed. */
  values: FormValues;
};

/** An input that also sends what it showed before the user typed, as `was-name`. */
export function EditInput({ name, stored, values, ...props }: Props) {
  const box = useRef<HTMLInputElement>(null);
  const [was, setWas] = useState(values[`was-${name}`] ?? stored);

  // Any form of the page may bring a newer row. A box with unsent text has not shown that value.
  useEffect(() => {
    if (was === stored || !box.current || ![was, stored].includes(box.current.value)) return;
    box.current.value = stored;
    setWas(stored);
  }, [was, stored, values]);

  return (
    <>
      <input type="hidden" name={`was-${name}`} value={was} />
      <input {...props} ref={box} name={name} defaultValue={values[name] ?? stored} />
    </>
  );
}
