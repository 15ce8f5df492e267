import { useEffect, useRef, useState } from "react";

/** The value, or null once its component has been hidden. Under Cache Components, Next keeps the state of a page that the user has left. */
export function useUntilHidden<Value>(value: Value): Value | null {
  const [dismissed, setDismissed] = useState<Value | null>(null);
  const isShown = useRef(false);
  useEffect(() => {
    isShown.current = true;
    return () => {
      isShown.current = false;
      // After a new value, and in Strict Mode, the effect has run again by then.
      queueMicrotask(() => isShown.current || setDismissed(value));
    };
  }, [value]);
  return value === dismissed ? null : value;
}
