import assert from "node:assert/strict";

/** A browser with JavaScript off, which is all that a page and a server action need. */
export function browser(origin, { trailingSlash }) {
  // The checks are written without trailing slashes. Next gives none to what looks like a file.
  const withSlash = (path) =>
    trailingSlash && !/^[^?]*\.\w+$/.test(path) ? path.replace(/(?=\?|$)/, "/") : path;
  const withoutSlash = (url) => (trailingSlash ? url?.replace(/\/(?=\?|$)/, "") : url);

  async function request(path, options) {
    const signal = AbortSignal.timeout(60_000);
    const response = await fetch(origin + withSlash(path), {
      redirect: "manual",
      signal,
      ...options,
    });
    const html = (await response.text())
      .replace(/<script\b[^]*?<\/script>|<!-- -->/g, "")
      .replace(/(?<=href=")[^"]*/g, withoutSlash);
    return {
      status: response.status,
      location: withoutSlash(response.headers.get("location")),
      html,
    };
  }

  async function page(path) {
    const { status, html } = await request(path);
    assert.equal(status, 200, `${path} gave ${status}`);
    return html;
  }

  /** Opens a page's form, as a tab does. The result sends it, with some fields changed. */
  async function openForm(path, formAt = 0) {
    const form = (await page(path)).match(/<form\b[^]*?<\/form>/g)?.[formAt];
    assert.ok(form, `${path} has no form`);
    return (fields = {}) => {
      const body = new FormData();
      for (const [name, value] of controlsOf(form))
        body.append(name, value.replaceAll("&quot;", '"'));
      for (const [name, value] of Object.entries(fields)) body.set(name, value);
      return request(path, { method: "POST", body, headers: { origin } });
    };
  }
  const submit = async (path, fields, formAt) => (await openForm(path, formAt))(fields);

  return { request, page, openForm, submit };
}

function controlsOf(form) {
  const attribute = (tag, name) => new RegExp(` ${name}="([^"]*)"`).exec(tag)?.[1] ?? "";
  const each = (pattern) => Array.from(form.matchAll(pattern), ([, name, value]) => [name, value]);
  return [
    ...form
      .match(/<input\b[^>]*>/g)
      .map((tag) => [attribute(tag, "name"), attribute(tag, "value")]),
    ...each(/<select[^>]* name="(\w+)"[^]*?<option value="(\w*)" selected="">/g),
    ...each(/<textarea[^>]* name="(\w+)"[^>]*>\n?([^<]*)/g),
  ];
}

export const hrefOf = (html, text) =>
  new RegExp(`href="([^"]*)">${text}<`).exec(html)?.[1].replaceAll("&amp;", "&");

export const errorOf = ({ html }, field) =>
  new RegExp(`id="[^"]*-${field}-error"[^>]*>([^<]*)`).exec(html)?.[1];
