import { expect, test } from "vitest";
import { CLIENT, datasource, PRODUCT, project } from "./support/project.ts";

const SCHEMA = `${CLIENT}\n${datasource()}\n${PRODUCT}`;
const BLOCK = `generator identities {
  provider = "to-param"
  output   = "../app/generated/identities"
}
`;
const EXPECTED = `${CLIENT}\n${BLOCK}\n${datasource()}\n${PRODUCT}`;

test("adds the generator after the client's, once", async () => {
  const { run, read, contents } = project({ "prisma/schema.prisma": SCHEMA });
  const first = await run("init");
  expect(first.stdout).toContain("npx prisma generate");
  expect(read("prisma/schema.prisma")).toBe(EXPECTED);

  const before = contents();
  expect(await run("init")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("already"),
  });
  expect(contents()).toEqual(before);
});

test.each([
  ["a byte-order mark", (text: string) => `\xEF\xBB\xBF${text}`],
  ["CRLF", (text: string) => text.replaceAll("\n", "\r\n")],
  ["a Latin-1 comment", (text: string) => `// caf\xE9\n${text}`],
  ["a generator in a comment", (text: string) => BLOCK.replace(/^(?=.)/gm, "// ") + text],
  ["a generator in a block comment", (text: string) => `/*\n${BLOCK}*/\n${text}`],
  ["braces and quotes in a comment", (text: string) => text.replace("{", "{ // it's \"}")],
  ["a comment after the brace", (text: string) => text.replace("}", "} /* one\ntwo */")],
])("keeps a schema with %s as it was saved", async (_, save) => {
  const { run, read } = project({ "prisma/schema.prisma": Buffer.from(save(SCHEMA), "latin1") });
  await run("init");
  await run("init");
  expect(read("prisma/schema.prisma")).toBe(save(EXPECTED));
});

test("adds to a last line that has no ending", async () => {
  const { run, read } = project({ "prisma/schema.prisma": CLIENT.trim() });
  await run("init");
  expect(read("prisma/schema.prisma")).toBe(`${CLIENT}\n${BLOCK.trim()}`);
});

const CONFIG = `import { join } from "node:path";
import { defineConfig } from "prisma/config";
const folder: string = "db";
export default defineConfig({ schema: join(folder, "main.prisma") });`;
const MANIFEST = '\uFEFF{ "prisma": { "schema": "db/main.prisma" } }';

test.each([
  ["prisma.config.ts", { "prisma.config.ts": CONFIG }, []],
  [".config/prisma.mjs", { ".config/prisma.mjs": 'export default { schema: "../db" }' }, []],
  ["package.json", { "package.json": MANIFEST }, []],
  ["--schema", { "prisma.config.ts": "throw new Error()" }, ["--schema", "db"]],
])("takes the schema that %s names over the default", async (_, files, args) => {
  const { run, read } = project({
    ...files,
    "db/main.prisma": SCHEMA,
    "prisma/schema.prisma": SCHEMA,
  });
  expect((await run("init", ...args)).stderr).toBe("");
  expect([read("db/main.prisma"), read("prisma/schema.prisma")]).toEqual([EXPECTED, SCHEMA]);
});

test("finds the generators of a split schema, from a folder below the root", async () => {
  const { runIn, read } = project({
    "prisma/schema/a.prisma": PRODUCT,
    "prisma/schema/setup/main.prisma":
      'generator identities {\n  provider = "prisma-client-js"\n}\n',
    "src/app/layout.tsx": "",
  });
  await runIn("src/app", "init");
  expect(read("prisma/schema/a.prisma")).toBe(PRODUCT);
  expect(read("prisma/schema/setup/main.prisma")).toContain(
    'generator to_param_identities {\n  provider = "to-param"\n  output   = "../../../src/app/generated/identities"',
  );
});

test("stays out of the folder that Prisma empties, and takes --output", async () => {
  const schema = CLIENT.replace("../app/generated/prisma", "./generated");
  const own = project({ "schema.prisma": schema });
  await own.run("init");
  expect(own.read("schema.prisma")).toContain('output   = "./identities"');
  const told = project({ "schema.prisma": schema });
  await told.run("init", "--output", "lib/keys");
  expect(told.read("schema.prisma")).toContain('output   = "./lib/keys"');
});

test.each([
  [{}, "found no Prisma schema"],
  [{ "schema.prisma": Buffer.from(`\uFEFF${SCHEMA}`, "utf16le") }, "Save it as UTF-8"],
  [{ "schema.prisma": PRODUCT }, "pass their folder"],
  [{ "prisma.config.ts": 'throw new Error("No URL")', "schema.prisma": SCHEMA }, "No URL"],
])("changes nothing when it can't go on (%#)", async (files, message) => {
  const { run, contents } = project(files);
  const before = contents();
  expect(await run("init")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(contents()).toEqual(before);
});
