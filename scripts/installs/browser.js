import assert from "node:assert/strict";

/** A browser with JavaScript off, which is all that a page and a server action need. */
export function browser(origin, { trailingSlash }) {
  // The checks are written without trailing slashes. Next gives none to what looks like a file.
  const withSlash = (path) =>
    trailingSlash && !/\.\w+$/.test(path) ? path.replace(/(?=\?|$)/, "/") : path;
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

  async function submit(path, fields = {}, formAt = 0) {
    const form = (await page(path)).match(/<form\b[^]*?<\/form>/g)?.[formAt];
    assert.ok(form, `${path} has no form`);
    const body = new FormData();
    for (const [input] of form.matchAll(/<input\b[^>]*>/g)) {
      const attribute = (name) => new RegExp(` ${name}="([^"]*)"`).exec(input)?.[1] ?? "";
      body.append(attribute("name"), attribute("value").replaceAll("&quot;", '"'));
    }
    for (const [, name, value] of form.matchAll(
      /<select[^>]* name="(\w+)"[^]*?<option selected="">(\w*)/g,
    )) {
      body.append(name, value);
    }
    for (const [name, value] of Object.entries(fields)) body.set(name, value);
    return request(path, { method: "POST", body, headers: { origin } });
  }

  return { request, page, submit };
}
