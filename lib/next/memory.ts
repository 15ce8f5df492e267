import { AsyncLocalStorage } from "node:async_hooks";
import { cache } from "react";
import type { Memory } from "../finder/finder-types.ts";
import { tellRunning, type Running } from "../finder/running.ts";

// React's `cache` remembers during a render, and does nothing in a route handler, proxy or action.

/** A tree of results, with a level for each name. */
interface Results {
  readonly below: Map<unknown, Results>;
  result?: { readonly value: unknown };
}

const noResults = (): Results => ({ below: new Map() });
const ofRender = /* @__PURE__ */ cache(noResults);
const ofRequest = /* @__PURE__ */ new AsyncLocalStorage<Results & { readonly running?: Running }>();

export function isRendering(): boolean {
  return ofRender() === ofRender();
}

/** Runs a proxy, which has no render to remember its viewer in. */
export function asOneRequest<T>(work: () => T): T {
  return ofRequest.run(noResults(), work);
}

/** The same for a mutation or a resource's handler, which finders ask about. */
export function asRunning<T>(running: Running, work: () => T): T {
  tellRunning(() => (isRendering() ? undefined : ofRequest.getStore()?.running));
  return ofRequest.run({ ...noResults(), running }, work);
}

export const memory: Memory = {
  oncePerRender: (names, work) => once(ofRender(), names, work),
  oncePerRequest: (names, work) =>
    once((!isRendering() && ofRequest.getStore()) || ofRender(), names, work),
};

function once<T>(results: Results, names: readonly unknown[], work: () => T): T {
  const named = names.reduce(({ below }: Results, name) => {
    const next = below.get(name) ?? noResults();
    below.set(name, next);
    return next;
  }, results);
  named.result ??= { value: work() };
  return named.result.value as T;
}
