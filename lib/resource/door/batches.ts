import type { ListedPage, ListRequest } from "../../finder/finder-types.ts";

/** The same batches, each as `change` gives it. One that is left empty is passed over. */
export async function* eachBatch(
  batches: AsyncIterable<unknown[]>,
  change: (rows: unknown[]) => unknown[],
) {
  for await (const rows of batches) {
    const changed = change(rows);
    if (changed.length) yield changed;
  }
}

/** A list's pages, one after another. */
export async function* pagesOfList(
  read: (cursor: ListRequest["cursor"]) => Promise<ListedPage | null>,
) {
  for (
    let page = await read({});
    page;
    page = page.next ? await read({ after: page.next }) : null
  ) {
    if (page.hasRestarted)
      throw new Error("batches: the list has lost its place, and would repeat its rows.");
    if (page.rows.length) yield page.rows;
  }
}
