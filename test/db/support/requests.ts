import { workAsyncStorage } from "next/dist/server/app-render/work-async-storage.external.js";

export function formOf(...entries) {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return form;
}

/** Runs work in the store that Next gives an action. `refreshed` has the tags and paths that it expired. */
export async function inAction(work) {
  const store = { incrementalCache: {}, pendingRevalidatedTags: [] };
  const result = await workAsyncStorage.run(store, work);
  const refreshed = store.pendingRevalidatedTags.map(({ tag }) => tag.replace("_N_T_", ""));
  return { result, refreshed };
}

/** A list page's props, from one of its links. */
export const propsOf = (link, params = {}) => ({ params, searchParams: new URLSearchParams(link) });

/** The pages that a list's link leads to, one after another. */
export async function follow(open, { links }, side) {
  const pages = [];
  for (let link = links[side]; link; link = pages.at(-1).links[side]) {
    if (pages.push(await open(link)) > 100) throw new Error("The pages do not end.");
  }
  return pages;
}
