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
