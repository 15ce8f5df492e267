import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { emitInto } from "../support/prisma-8.ts";
import { CLIENT, datasource, project } from "./support/project.ts";

const CONTRACT = `// use prisma-8
capabilities {
  +postgres15
  +postgresDriver
}

/// A thing on sale.
/// @identity([sku, storeId], delimiter: "-")
// Not part of the comment.
model Product {
  storeId Int
  sku     String
  /// @objectId
  owner   String @unique
  maker   String @unique /// @objectId
  @@id([storeId, sku])
}

model Log {
  a Int @unique
  b Int @unique
}
`;
const MANIFEST = `{\n\t"scripts": { "emit": "prisma contract emit --no-color && echo é" },\n\t"dependencies": { "@prisma/orm-postgres": "8" }\n}`;
const OUTPUT = "app/generated/identities/index.ts";

async function emitted(files = {}, schema = CONTRACT, folder = "src/prisma") {
  const app = project({ "package.json": MANIFEST, "app/page.tsx": "", ...files });
  await emitInto(join(app.folder, folder), schema);
  return { ...app, identities: () => import(pathToFileURL(join(app.folder, OUTPUT)).href) };
}

test("generate writes the identities, with what the schema's comments say", async () => {
  const { runIn, identities } = await emitted();
  const { status, stdout } = await runIn("app", "generate");
  expect([status, stdout.split("\n")]).toEqual([
    0,
    [
      expect.stringContaining(
        "Log has no identity: it has several unique keys, and no primary key.",
      ),
      "Wrote 1 identity to generated/identities/index.ts, from ../src/prisma/contract.json, ../src/prisma/contract.prisma.",
      "",
    ],
  ]);
  const { Product } = await identities();
  expect(Product.toParam({ storeId: 7, sku: "mug" })).toBe("mug-7");
  expect([Product.by.owner.parts.owner.kind, Product.by.maker.parts.maker.kind]).toEqual([
    "objectId",
    "objectId",
  ]);
});

test("a config says the same, and has the last word", async () => {
  const config = `import type { Annotations } from "to-param/prisma-8";
    export default { models: { Product: { delimiter: "_", keys: { own: ["owner"] } }, Log: { identity: ["b"] } } } satisfies Annotations;`;
  const { run, identities } = await emitted({ "to-param.config.ts": config });
  await run("generate", "--suffix", "Key");
  const { ProductKey, LogKey } = await identities();
  expect([
    ProductKey.toParam({ storeId: 7, sku: "mug" }),
    ProductKey.by.own.fields,
    LogKey.fields,
  ]).toEqual(["mug_7", ["owner"], ["b"]]);
});

test("a Prisma 7 schema keeps the names of its keys and of its enums' members", async () => {
  const schema = `${datasource("postgresql")}
    enum Size {
      small @map("S")
      large
      @@map("sizes")
    }
    model Shirt {
      style String
      size  Size
      @@id([style, size], name: "cut")
    }`;
  const { run, identities } = await emitted({}, schema, "prisma");
  expect((await run("generate")).stderr).toBe("");
  const { Shirt } = await identities();
  expect([Shirt.by.cut.toParam({ style: "v", size: "S" }), Shirt.fromParam("v_small")]).toEqual([
    "v_small",
    { style: "v", size: "S" },
  ]);
});

test.each([
  [
    { "to-param.config.ts": "export default { models: { Produce: {} } }" },
    [],
    "Produce is annotated",
  ],
  [
    { "to-param.config.ts": 'export default { models: { Log: { delimiter: "/" } } }' },
    [],
    'a wrong option, "delimiter"',
  ],
  [
    { "to-param.config.ts": 'export default { models: { Log: { identity: ["c"] } } }' },
    [],
    "is not its @id",
  ],
  [{ "to-param.config.ts": "export const models = {}" }, [], "default export"],
  [{ "other.json": "{}" }, ["--contract", "other.json"], "is not a contract"],
  [{ "other.json": "{" }, ["--contract", "other.json"], "is not valid JSON"],
  [{ "other.prisma": "model {" }, ["--schema", "other.prisma"], "can't read other.prisma"],
  [{}, ["--contract", "nowhere.json"], "no such file"],
  [{}, ["--output", "package.json"], "can't write"],
])("generate refuses %j %j, and writes nothing", async (files, args, message) => {
  const { run, contents } = await emitted(files);
  const before = contents();
  expect(await run("generate", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(contents()).toEqual(before);
});

test("init writes the identities, and has the scripts write them from now on", async () => {
  const { run, read, contents } = await emitted();
  expect((await run("init")).stdout).toContain("Wrote 1 identity");
  const manifest = Buffer.from(read("package.json"), "latin1").toString();
  expect(manifest).toBe(MANIFEST.replace("--no-color", "--no-color && to-param generate"));
  const before = contents();
  await run("init");
  expect(contents()).toEqual(before);
});

test("init says what to run while there is no contract", async () => {
  const { run } = project({ "package.json": '{ "devDependencies": { "prisma": "^8.0.1" } }' });
  expect((await run("init")).stdout).toContain("npx prisma contract emit && npx to-param generate");
  const bare = project(
    { "package.json": '{ "devDependencies": { "prisma": "^8.0.1" } }' },
    { installed: false },
  );
  expect((await bare.run("init")).stderr).toContain("npx prisma orm init");
});

test("an app that has both Prismas is on 7 until it has a contract", async () => {
  const { run } = project({
    "package.json": '{ "dependencies": { "@prisma/orm-postgres": "8", "@prisma/client": "7" } }',
    "prisma/schema.prisma": CLIENT + datasource(),
  });
  expect((await run("init")).stdout).toContain("Added the generator");
});

test.each([["check"], ["scaffold", "Product"]])(
  "%s says that it does not work there yet",
  async (...args) => {
    const { run } = project({ "package.json": MANIFEST });
    expect(await run(...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("does not work on Prisma 8 yet"),
    });
  },
);
