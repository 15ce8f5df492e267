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

/** The ids that a browser would find in this HTML, in order. */
export function idsInHtml(html: string): string[] {
  const tags = /<!--[^]*?(?:-->|$)|<(\/?)([a-z][^\s/>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)>?/gi;
  const ids: string[] = [];
  // What is inside a template is not part of the page.
  let templates = 0;
  for (let tag = tags.exec(html); tag; tag = tags.exec(html)) {
    const [, isEnd, spelling = "", attributes = ""] = tag;
    const name = spelling.toLowerCase();
    const id = isEnd || templates ? undefined : idAmong(attributes);
    if (id) ids.push(id);
    if (name === "template") templates = Math.max(templates + (isEnd ? -1 : 1), 0);
    // In SVG, <title/> and <style/> are empty.
    if (!isEnd && RAW_TEXT.has(name) && !attributes.endsWith("/")) {
      const end = new RegExp(`</${name}[\\s/>]`, "gi");
      end.lastIndex = tags.lastIndex;
      tags.lastIndex = end.exec(html)?.index ?? html.length;
    }
  }
  return ids;
}

function idAmong(attributes: string): string | undefined {
  const pairs = attributes.matchAll(/([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g);
  for (const [, name, double, single, bare] of pairs) {
    if (name?.toLowerCase() === "id") return decoded(double ?? single ?? bare ?? "");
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
