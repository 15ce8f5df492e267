// That the scaffold builds, serves and starts closed is shown by scripts/check-installs.js.
import { expect, test } from "vitest";
import { sweep } from "../support/sweep.ts";
import { datasource, PRODUCT, project } from "./support/project.ts";

const SECRETS =
  "backupCodes twoFactorBackupCodes recovery_code totpSeed mfaSeed user2FA resetCode signingKey passphrase pin jwt stripeKey cardNumber".split(
    " ",
  );

const schema = (settings = "") => `${datasource()}
generator identities {
  provider = "to-param"
  output   = "../generated/keys"
  ${settings}
}
${PRODUCT}
model APICategory {
  id           Int    @id
  passwordHash String
}
model User {
  id   Int    @id
  name String
  postalCode String?
  role String @default("member")
  isStaff Boolean @default(false)
  tenantId Int
  ${SECRETS.map((name) => `${name} String?`).join("\n")}
}
model Setting {
  value Json @id
}
`;

const FILES = {
  "prisma/schema.prisma": schema(),
  "app/layout.tsx": "",
  "lib/db.ts": "export const db = new PrismaClient()\n  .$extends(byKey());",
};

test("writes the files of a model, and never a second time", async () => {
  const { run, contents, read } = project(FILES);
  expect((await run("scaffold", "product")).stdout).toContain("app/products/access.ts");
  const written = contents();
  expect(Object.keys(written).filter((name) => name.startsWith("app/products/"))).toEqual(
    [
      "[product]/edit/page.tsx",
      "[product]/layout.tsx",
      "[product]/page.tsx",
      "access.ts",
      "actions.ts",
      "fields.ts",
      "new/page.tsx",
      "page.tsx",
      "resource.ts",
      "routes.ts",
    ].map((name) => `app/products/${name}`),
  );
  expect(read("app/products/resource.ts")).toContain('import { db } from "../../lib/db";');
  expect((await run("scaffold", "Product")).status).toBe(2);
  expect(contents()).toEqual(written);
});

test("follows src/app, the suffix, a route group and cacheComponents", async () => {
  const { run, read } = project({
    "prisma/schema.prisma": schema('suffix = "Key"'),
    "next.config.ts": "export default { cacheComponents: true };",
    "src/app/layout.tsx": "",
    "src/server/db/index.ts": "export const prisma = new PrismaClient();",
  });
  const { stdout } = await run("scaffold", "Product", "--path", "/(admin)/stock/");
  expect(stdout).toContain("open /stock.");
  expect(stdout).toContain("stock/loading.tsx");
  expect(read("src/app/(admin)/stock/routes.ts")).toContain(
    'import { ProductKey } from "../../../../generated/keys";',
  );
  expect(read("src/app/(admin)/stock/db.ts")).toContain(
    'import { prisma as client } from "../../../server/db";',
  );
});

test("shows no field that might be a secret", async () => {
  const { run, read, contents } = project(FILES);
  expect((await run("scaffold", "APICategory")).stdout).toContain(
    "There is no create form, since a new row needs passwordHash.",
  );
  expect(read("app/api-categories/actions.ts")).toContain("apiCategoryResource.delete(row)");
  const pages = Object.entries(contents()).filter(([name]) => name.startsWith("app/"));
  expect(pages.join()).not.toContain("passwordHash");
});

test("shows only the key, the name and what is listed, and says what it left out", async () => {
  const { run, read } = project(FILES);
  const fieldsIn = (folder) => read(`app/${folder}/fields.ts`).match(/(?<=name: ")\w+/g);
  const { stdout } = await run("scaffold", "User");
  expect(stdout).toContain(`leave out postalCode, role, isStaff, tenantId, ${SECRETS.join(", ")}.`);
  expect(stdout).toContain(
    "npx to-param scaffold User --fields postalCode,role,isStaff,tenantId\n",
  );
  expect(fieldsIn("users")).toEqual(["id", "name"]);
  expect(read("app/users/fields.ts")).not.toMatch(/role|isStaff|tenantId/);

  await run("scaffold", "User", "--path", "people", "--fields", " tenantId, postalCode,");
  expect(fieldsIn("people")).toEqual(["id", "name", "postalCode", "tenantId"]);
});

test("all models share one form and one viewer, which a later scaffold leaves as they are", async () => {
  const { run, contents } = project({ ...FILES, "app/_scaffold/viewer.ts": "mine" });
  for (const model of ["Product", "User"]) await run("scaffold", model);
  const files = contents();
  expect(Object.keys(files).filter((name) => /(form|viewer)\.tsx?$/.test(name))).toEqual([
    "app/_scaffold/form.tsx",
    "app/_scaffold/viewer.ts",
  ]);
  expect(files["app/_scaffold/viewer.ts"]).toBe("mine");
});

test.each([
  [
    "const prisma = new PrismaClient().$extends(byKey());\nexport default prisma;",
    "import db from",
  ],
  [
    "const a = new PrismaClient();\r\nconst b = a.$extends(byKey());\r\nexport { a as db, b as keyed };",
    "import { keyed as db } from",
  ],
  [
    "\uFEFF// byKey() comes later\nexport const db = new PrismaClient();",
    'import { db } from "./db"',
  ],
  [
    "const hint = `\nexport const db = byKey()`; export const orm = new PrismaClient();",
    'import { db } from "./db"',
  ],
  [
    "export const retries = 3,\norm: Client =\nnew PrismaClient().$extends(byKey()) satisfies Client;",
    "import { orm as db } from",
  ],
])("finds the client in %j", async (code, line) => {
  const { run, read } = project({ ...FILES, "lib/db.ts": code });
  await run("scaffold", "Product");
  expect(read("app/products/resource.ts")).toContain(line);
});

test.each(
  sweep(
    [
      [
        { "lib/db.ts": "\nexport const db = new PrismaClient(;" },
        ["Product"],
        "can't read lib/db.ts: Unexpected token (2:35)",
      ],
      [
        { "app/products/actions.js": "mine" },
        ["Product"],
        "app/products/actions.js already exists",
      ],
      [{ "app/products/[product]": "a file" }, ["Product"], "Nothing was written"],
      [
        { "app/(shop)/products/[slug]/page.js": "" },
        ["Product"],
        "already serves /products/[slug]",
      ],
      [{}, ["Product", "--path", "../out"], "can't be the path"],
      [{}, ["Prodcut"], "The schema has: Product, APICategory, User, Setting."],
      [{}, ["Setting"], 'Setting has no identity: "value" is Json'],
      [{}, ["Product", "--by", "title"], 'Product has no unique key "title". It has: storeId_sku.'],
      [{}, ["Product", "--under", "Store"], 'Product has no foreign key to "Store"'],
      [{ "lib/db.ts": "" }, ["Product"], "name yours with --client"],
      [{ "prisma/schema.prisma": datasource() + PRODUCT }, ["Product"], "Run `npx to-param init`"],
    ],
    3,
  ),
)("writes nothing given %j and %j", async (files, args, message) => {
  const { run, contents } = project({ ...FILES, ...files });
  const before = contents();
  expect(await run("scaffold", ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(contents()).toEqual(before);
});
