import { parse, parseFragment, type DefaultTreeAdapterTypes as Html } from "parse5";
import { KEPT_PAGE_STYLE } from "./selector.ts";

/** The ids that a browser would find in this HTML, in order, except in a page that is kept hidden. */
export function idsInHtml(html: string): string[] {
  // A document drops a <tr> that has no table, and a fragment drops <html> and <body>.
  const isDocument = /<(html|body)[\s>]/i.test(html);
  return idsUnder(isDocument ? parse(html) : parseFragment(html));
}

function idsUnder({ childNodes }: Html.ParentNode): string[] {
  return childNodes.flatMap((node) => {
    if (!("attrs" in node)) return [];
    const attribute = (wanted: string) => node.attrs.find(({ name }) => name === wanted)?.value;
    if (attribute("style")?.includes(KEPT_PAGE_STYLE)) return [];
    return [attribute("id") ?? [], idsUnder(node)].flat();
  });
}
