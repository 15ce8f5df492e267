import { expect, test } from "vitest";
import { sweep } from "../support/sweep.ts";
import { CLIENT, datasource, PRODUCT, project } from "./support/project.ts";
import { reportOf } from "./support/report.ts";

const withModels = (provider: string, models: string) =>
  project({ "prisma/schema.prisma": datasource(provider) + models });

const model = (name: string, ...lines: string[]) => `model ${name} {\n${lines.join("\n")}\n}\n`;
const timed = (name: string, type: string) => model(name, `at ${type}`, "n Int", "@@id([at, n])");

test("passes a split schema as Windows saves it, runs none of its generators and writes nothing", async () => {
  const windows = (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const { run, contents } = project({
    "prisma.config.ts": 'console.log("Loading");\nexport default { schema: "prisma" };',
    "prisma/main.prisma": windows(
      `${datasource()}${CLIENT.replace("}", 'previewFeatures = ["views"] // }\n}')}generator other {\nprovider = "not-installed"\n}`,
    ),
    "prisma/tables/product.prisma": windows(`${PRODUCT}view Total {\nid Int @unique\n}`),
  });
  const before = contents();
  const result = await run("check", "--json", "--strict");
  expect(JSON.parse(result.stdout)).toEqual({
    ok: true,
    schema: "prisma",
    models: 2,
    rows: null,
    findings: [],
  });
  expect(result.status).toBe(0);
  expect(contents()).toEqual(before);
});

test("reports keys that can't round-trip, each with a fix", async () => {
  const { run } = withModels(
    "postgresql",
    timed("Default", "DateTime") +
      timed("Millis", "DateTime @db.Timestamptz(3)") +
      timed("Day", "DateTime @db.Date") +
      timed("Micros", "DateTime @db.Timestamp(6)") +
      timed("Bare", "DateTime @db.Timestamptz") +
      timed("Zoned", "DateTime @db.Timetz(0)") +
      timed("Document", "Json") +
      model("Second", "id Int @id", "at DateTime @unique @db.Time(6)") +
      model("Place", "id Int @id", 'path Unsupported("ltree")', "@@unique([id, path])") +
      model("Customer", "id Int @id", "stripeId String? @unique") +
      "/// @identity([name, team])\n" +
      model("Tag", "id Int @id", "name String", "team Int?", "@@unique([name, team])"),
  );
  const result = await run("check", "--json");
  const { summary, findings } = reportOf(result);
  expect(summary).toEqual([
    "error Micros.at_n imprecise-key",
    "error Bare.at_n imprecise-key",
    "error Zoned.at_n imprecise-key",
    "error Document no-identity",
    "warning Second.at imprecise-key",
    "warning Place unsupported-key",
    "warning Tag.name_team nullable-key",
  ]);
  expect(findings[0]!.fix).toContain("@db.Timestamp(3)");
  expect(findings[3]).toMatchObject({
    problem: 'Document has no identity: "at" is Json.',
    fix: expect.stringMatching(/^Add a unique key/),
  });
  expect(result.status).toBe(1);
});

test.each(
  sweep(
    [
      ["mysql", "DateTime @db.DateTime(6)", "DateTime @db.DateTime"],
      ["mysql", "Float @db.Float", "Float"],
      ["sqlserver", "DateTime", "DateTime @db.Date"],
    ],
    1,
  ),
)("on %s, %s is imprecise and %s is not", async (provider, bad, good) => {
  const { run } = withModels(provider, timed("Bad", bad) + timed("Good", good));
  expect(reportOf(await run("check", "--json")).summary).toEqual(["error Bad.at_n imprecise-key"]);
});

test("reports a time with microseconds that a list is likely to be sorted by", async () => {
  const { run } = withModels(
    "postgresql",
    model(
      "Post",
      "id Int @id",
      "createdAt DateTime @default(now()) @db.Timestamptz",
      "updatedAt DateTime @updatedAt",
      "sentAt DateTime @db.Timestamp(6)",
      "seenAt DateTime @db.Timestamp(6)",
      "@@index([sentAt])",
    ),
  );
  expect(reportOf(await run("check", "--json")).findings).toMatchObject([
    {
      code: "fine-sort-column",
      problem: expect.stringContaining('"createdAt"'),
      fix: "Make it @db.Timestamptz(3).",
    },
    { code: "fine-sort-column", problem: expect.stringContaining('"sentAt"') },
  ]);
});

test.each([
  ["sqlite", ["Bare", "Second"]],
  ["mysql", []],
  ['mysql"\n  relationMode = "prisma', ["Bare", "Second"]],
])("on %j, the foreign keys with no index are %j", async (provider, models) => {
  const children = {
    Bare: "@@id([id])",
    Second: "@@id([id, orgId])",
    Leading: "@@id([orgId, id])",
    Indexed: "@@id([id])\n@@index([orgId, id])",
  };
  const relation = "org Org @relation(fields: [orgId], references: [id])";
  const { run } = withModels(
    provider,
    model("Org", "id Int @id", ...Object.keys(children).map((name) => `of${name} ${name}[]`)) +
      Object.entries(children)
        .map(([name, index]) => model(name, "id Int", "orgId Int", relation, index))
        .join(""),
  );
  expect(reportOf(await run("check", "--json")).summary).toEqual(
    models.map((name) => `warning ${name} unindexed-foreign-key`),
  );
});

const TEAMS =
  model("Team", "kind String", "id Int", "@@id([kind, id])") + model("TeamMember", "id Int @id");

test("reports DOM names that can collide, and not those that only look alike", async () => {
  const { run } = withModels(
    "sqlite",
    TEAMS +
      model("Order", "store Int", "id Int", "@@id([store, id])") +
      model("OrderLine", "id Int @id") +
      model("TeamRole", "a Int", "b Int", "@@id([a, b])") +
      model("TeamFlag", "id Boolean @id") +
      `/// @identity(domName: "crew")\n${model("TeamCrew", "id Int @id")}` +
      model("APIKey", "id Int @id") +
      model("ApiKey", "id Int @id"),
  );
  const { summary, findings } = reportOf(await run("check", "--json"));
  expect(summary).toEqual(["warning TeamMember dom-collision", "error ApiKey dom-collision"]);
  expect(findings[0]!.problem).toContain('"team_member_1"');
});

test("fails on a warning only with --strict, and not on one that is left out", async () => {
  const { run } = withModels("sqlite", TEAMS);
  const plain = await run("check");
  expect(plain.status).toBe(0);
  expect(plain.stdout).toMatch(
    /^warning: TeamMember \(dom-collision\)\n.*\n {2}Fix: [^]*0 errors, 1 warning\./,
  );
  expect((await run("check", "--strict")).status).toBe(1);
  expect((await run("check", "--strict", "--ignore", "TeamMember:dom-collision")).status).toBe(0);
  expect((await run("check", "--strict", "--model", "Team")).status).toBe(0);
  expect((await run("check", "--ignore", "Teem")).status).toBe(2);
});

test.each(
  sweep(
    [
      [model("Broken", "id Nope @id"), "prisma/schema.prisma:5"],
      [`/// @identity([title])\n${PRODUCT}`, "is not its @id or one of its @unique keys"],
    ],
    1,
  ),
)("shows a mistake in the schema (%#)", async (models, message) => {
  expect(await withModels("sqlite", models).run("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("reads a schema of Prisma 6, with no Prisma installed", async () => {
  const schema = `datasource db {
    provider  = "postgresql"
    url       = env("DATABASE_URL")
    directUrl = "postgresql://localhost/shop"
  }
  generator client {
    provider        = "prisma-client-js"
    previewFeatures = ["metrics", "driverAdapters", "queryCompiler"]
  }
  ${PRODUCT}`;
  const { run } = project({ "schema.prisma": schema }, { installed: false });
  expect(JSON.parse((await run("check", "--json")).stdout)).toMatchObject({ ok: true, models: 1 });
});
