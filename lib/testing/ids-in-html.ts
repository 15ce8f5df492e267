import { present } from "../core/errors.ts";

/** Elements that hold text, however much it looks like markup. */
const RAW_TEXT = new Set(["script", "style", "textarea", "title", "noscript", "iframe"]);

const ENTITIES: Readonly<Record<string, string>> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
};

const EMPTY_ELEMENTS = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;

/** How React hides a page that Next keeps for the Back button. */
export const KEPT_PAGE_STYLE = "display: none !important";

/** The ids that a browser would find in this HTML, in order, except in a page that is kept hidden. */
export function idsInHtml(html: string): string[] {
  const tags = /<!--[^]*?(?:-->|$)|<(\/?)([a-z][^\s/>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)>?/gi;
  const ids: string[] = [];
  // The element whose inside is not part of the page, and how deep in elements of its name this is.
  let outside: { name: string; depth: number } | undefined;
  for (let tag = tags.exec(html); tag; tag = tags.exec(html)) {
    const [, isEnd, spelling = "", attributes = ""] = tag;
    const name = spelling.toLowerCase();
    if (outside?.name === name) {
      outside.depth += isEnd ? -1 : 1;
      if (!outside.depth) outside = undefined;
    } else if (!outside && !isEnd) {
      const isKept = attributeIn(attributes, "style")?.includes(KEPT_PAGE_STYLE);
      const id = isKept ? undefined : attributeIn(attributes, "id");
      if (id) ids.push(id);
      if (name === "template" || (isKept && !EMPTY_ELEMENTS.test(name)))
        outside = { name, depth: 1 };
    }
    // In SVG, <title/> and <style/> are empty.
    if (!isEnd && RAW_TEXT.has(name) && !attributes.endsWith("/")) {
      const end = new RegExp(`</${name}[\\s/>]`, "gi");
      end.lastIndex = tags.lastIndex;
      tags.lastIndex = end.exec(html)?.index ?? html.length;
    }
  }
  return ids;
}

function attributeIn(attributes: string, wanted: string): string | undefined {
  const pairs = attributes.matchAll(/([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g);
  for (const [, name, double, single, bare] of pairs) {
    if (name?.toLowerCase() === wanted) return decoded(double ?? single ?? bare ?? "");
  }
  return undefined;
}

function decoded(value: string): string {
  return value.replace(
    /&(?:#(x[\da-fA-F]{1,5}|\d{1,6})|(amp|lt|gt|quot|apos));/g,
    (_, code?: string, name?: string) =>
      code ? String.fromCodePoint(Number(`0${code}`)) : present(ENTITIES[name ?? ""]),
  );
}
