import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { EdgeVM } from "@edge-runtime/vm";
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { findChromium, QUIET_FLAGS } from "../../scripts/support/chromium.js";
import { root } from "../../scripts/support/run.js";
import { manifest, packed } from "./support/packed.ts";

const { app, installed } = packed();

const EXPECTED = {
  path: "/places/Z~C3~BCrich~20~F0~9F~98~80/readings/2024-01-01T093000Z-00ff?q=a",
  place: "Zürich 😀",
  domId: "reading_Z--C3--BCrich--20--F0--9F--98--80_2024-01-01T093000Z_00ff",
  canonical: "/places/New~20York/readings/2024-01-01-ff",
  tagFits: true,
  objectIdLength: 24,
  cleaned: "MUG",
};

function node(...args: string[]) {
  const env = { ...process.env, NODE_PATH: "" };
  return spawnSync(process.execPath, args, { cwd: app, env, encoding: "utf8" });
}

async function bundle(contents: string): Promise<string> {
  const stdin = { contents, resolveDir: app };
  const { outputFiles } = await build({ stdin, bundle: true, platform: "browser", write: false });
  return outputFiles[0]!.text;
}

test("in Node, with no React, Next or Prisma installed", () => {
  for (const peer of Object.keys(manifest.peerDependencies)) {
    expect(node("-e", `require.resolve("${peer}")`).stderr).toContain("MODULE_NOT_FOUND");
  }
  const { stdout, stderr } = node("--import", "./use-core.mjs", "-p", "result");
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(EXPECTED);
  expect(node(join(installed, manifest.bin["to-param"]!), "--help").stdout).toContain("Usage");
});

test("a script can sign a link with no Next installed", () => {
  const script = `import { identity, part } from "to-param";
    import { signedResource } from "to-param/signed";
    const options = { secrets: () => ["s".repeat(32)], purpose: "a", expiresIn: "never", state: false };
    const links = signedResource("/a/[token]", identity("A", { id: part.int() }), { ...options, find: (key) => key });
    console.log(JSON.stringify(await links.check({ token: links.path({ id: 7 }).slice(3) })));`;
  expect(node("--input-type=module", "-e", script).stdout).toBe('{"ok":true,"row":{"id":7}}\n');
});

test.each([[[]], [["--conditions=react-server"]]])(
  "a module of resources runs in plain Node with %j, where Next is installed",
  (flags) => {
    const script = `import { identity, part } from "to-param";
      import { resource } from "to-param/next";
      const finder = { viewer: () => "session", open: () => ({ find: ({ key }, { viewer }) => ({ ...key, viewer }) }) };
      const rows = resource(identity("A", { id: part.int() }), finder).as("worker");
      console.log(JSON.stringify(await rows.mutation({ authorize: () => true, reply: (row) => row }, (row) => row)("7")));`;
    const args = [...flags, "--input-type=module", "-e", script];
    const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
    expect([stdout, stderr]).toEqual(['{"ok":true,"data":{"id":7,"viewer":"worker"}}\n', ""]);
  },
);

test("its types need no React, Next, Prisma or Node", () => {
  writeFileSync(
    join(app, "types.mts"),
    `import { identity, part } from "to-param";
    export * as attributes from "to-param/attributes";
    export * as testing from "to-param/testing";
    // @ts-expect-error
    identity("Store", { id: part.int() }).toParam({ id: "7" });`,
  );
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(node(tsc, ...flags, "types.mts")).toMatchObject({ status: 0, stdout: "" });
});

test("in the edge runtime", async () => {
  const edge = new EdgeVM();
  edge.evaluate(await bundle('import "./use-core.mjs";'));
  expect(JSON.parse(edge.evaluate<string>("result"))).toEqual(EXPECTED);
});

test("in Chromium", async () => {
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_FLAGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.setContent(`<ul id="list"><li id="${EXPECTED.domId}">Found</li></ul>`);
  await page.evaluate(
    await bundle(`import "./use-core.mjs";
      import { assertUniqueIds } from "to-param/testing";
      Object.assign(globalThis, { assertUniqueIds });`),
  );
  expect(JSON.parse(await page.evaluate<string>("result"))).toEqual(EXPECTED);
  expect(await page.locator(`#${EXPECTED.domId}`).textContent()).toBe("Found");

  await page.evaluate("assertUniqueIds(document)");
  await page.evaluate('list.firstChild.id = "list"');
  const repeat = '"list" (2 times)';
  await expect(page.evaluate("assertUniqueIds(document)")).rejects.toThrow(repeat);
  await expect(page.evaluate('assertUniqueIds(document.querySelector("ul"))')).rejects.toThrow(
    repeat,
  );
});
