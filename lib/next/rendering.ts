import { cache } from "react";

// React's `cache` remembers during a render, and does nothing in a route handler, proxy or action.

const marker = /* @__PURE__ */ cache(() => ({}));

export function isRendering(): boolean {
  return marker() === marker();
}

/** A function that runs each named piece of work once in a render, and every time outside one. */
export function oncePerRender<T>(): (name: string, work: () => T) => T {
  const resultsOfRender = cache(() => new Map<string, T>());
  return (name, work) => {
    const results = resultsOfRender();
    const result = results.get(name) ?? work();
    results.set(name, result);
    return result;
  };
}
