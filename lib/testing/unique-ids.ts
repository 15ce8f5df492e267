import { idsInHtml } from "./ids-in-html.ts";
import { NOT_KEPT } from "./selector.ts";

/** What is needed of a document or an element. It keeps the DOM's types out of Node projects. */
interface Container {
  getAttribute?(name: string): string | null;
  querySelectorAll(selector: string): ArrayLike<{ getAttribute(name: string): string | null }>;
}

/**
 * Throws if two elements share an id. It takes HTML, a document or an element. A previous page
 * that Next keeps hidden does not count.
 *
 * @example
 * ```ts
 * assertUniqueIds('<li id="book_1"></li><li id="book_2"></li>');
 * ```
 */
export function assertUniqueIds(page: string | Container): void {
  const counts = new Map<string, number>();
  for (const id of idsIn(page)) if (id) counts.set(id, (counts.get(id) ?? 0) + 1);
  const repeats = [...counts].filter(([, count]) => count > 1);
  if (!repeats.length) return;
  const list = repeats.map(([id, count]) => `${JSON.stringify(id)} (${count} times)`).join(", ");
  throw new Error(
    `The page repeats ${list}. Where a record is shown twice, give one a prefix: domId(record, "edit").`,
  );
}

function idsIn(page: string | Container): (string | null | undefined)[] {
  if (typeof page === "string") return idsInHtml(page);
  if (typeof page?.querySelectorAll !== "function") {
    throw new TypeError(
      "assertUniqueIds takes HTML, a document or an element. In Playwright, pass `await page.content()`.",
    );
  }
  const elements = [page, ...Array.from(page.querySelectorAll(`[id]${NOT_KEPT}`))];
  return elements.map((element) => element.getAttribute?.("id"));
}
