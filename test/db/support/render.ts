import { AsyncLocalStorage } from "node:async_hooks";

// React's `cache` works only in its server renderer, which needs a process of its own. This one
// takes its place, so that a test can count a render's statements. Outside a render, neither remembers.

const render = new AsyncLocalStorage();

export const cache = (make) => () => {
  const made = render.getStore() ?? new Map();
  if (!made.has(make)) made.set(make, make());
  return made.get(make);
};

export const inRender = (work) => render.run(new Map(), work);
