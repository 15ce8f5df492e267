import { AsyncLocalStorage } from "node:async_hooks";

// React's `cache` works only in its server renderer, which needs a process of its own. A test file
// that counts a render's statements has this in its place: vi.mock("react", () => import("./support/render.ts")).

const render = new AsyncLocalStorage();

export const cache = (make) => () => {
  const made = render.getStore() ?? new Map();
  if (!made.has(make)) made.set(make, make());
  return made.get(make);
};

export const inRender = (work) => render.run(new Map(), work);
