import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { GENERATED_FORMAT } from "../../lib/model/generated-format.ts";
import { root, toolEnv } from "../../scripts/support/run.js";
import { generateInto } from "../support/prisma-cli.ts";

mkdirSync(join(root, ".scratch"), { recursive: true });
const scratch = mkdtempSync(join(root, ".scratch/generator-"));
afterAll(() => rmSync(scratch, { recursive: true }));

async function generate(provider, models, identities = "") {
  const folder = mkdtempSync(join(scratch, "case-"));
  const output = await generateInto(folder, provider, models, { identities });
  return { folder, output, ids: await import(join(folder, "identities/index.ts")) };
}

const kindsOf = ({ parts }) =>
  Object.values(parts).map(({ kind, isNullable }) => kind + (isNullable ? "?" : ""));

describe("a schema of awkward models", () => {
  let ids, output, folder;
  beforeAll(async () => {
    ({ ids, output, folder } = await generate(
      "postgresql",
      `
      enum Role {
        ADMIN @map("admin")
        GUEST
      }
      model lowercase {
        id Int @id @db.SmallInt
      }
      model Identity {
        b String
        a Int
        @@id([a, b], name: "pair")
      }
      /// Mentions @identity in passing.
      model Link {
        note   String? @unique
        domain String
        key    String
        only   Int
        hidden Int?    @ignore
        live   String  @unique(where: raw("only > 0"))
        @@unique([domain, key])
        @@unique([only], name: "single")
        @@unique([domain, hidden])
      }
      /// @identity([name, projectId], delimiter: "-", domName: "set", reserved: ["a-1"])
      model Dataset {
        id        BigInt @id
        projectId Int
        name      String
        @@unique([projectId, name])
      }
      model Kinds {
        a Role
        b Boolean
        c String   @db.Uuid
        d DateTime @db.Date
        e DateTime
        f DateTime @db.Time
        g Decimal
        h Float
        i Bytes
        /// @objectId
        j Bytes
        k Int?
        @@id([a, b, c, d, e, f, g, h, i, j])
        @@unique([k])
      }
      model JsonKey {
        id Json @id
      }
      model ListKey {
        id Int[] @unique
      }
      model Shape {
        id   Int                   @id
        area Unsupported("circle") @unique
      }
      view Report {
        total Int
      }`,
    ));
  });

  test("the key is the named one, else the primary, else the first that is never null", () => {
    expect(ids.Dataset.fields).toEqual(["name", "projectId"]);
    expect(ids.Identity.fields).toEqual(["a", "b"]);
    expect(ids.Link.fields).toEqual(["domain", "key"]);
    expect(ids.lowercase.domId([1])).toBe("lowercase_1");
  });

  test("every unique key is there under Prisma's name, the partial ones too", () => {
    expect(Object.keys(ids.Link.by)).toEqual(["note", "domain_key", "single", "live"]);
    expect(ids.Identity.by.pair.toParam({ a: 1, b: "x" })).toBe("1_x");
    expect(ids.Dataset.by.id.toParam({ $identity: "Dataset", id: 5n })).toBe("5");
  });

  test("kinds, nullability and ranges follow the columns", () => {
    expect(kindsOf(ids.Kinds).join(" ")).toBe(
      "enum boolean uuid date datetime time decimal float bytes objectId",
    );
    expect(kindsOf(ids.Kinds.by.k)).toEqual(["int?"]);
    expect(["32767", "32768"].map(ids.lowercase.fromParam)).toEqual([{ id: 32_767 }, null]);
    expect(ids.Link.by.single.fromParam("2147483648")).toBeNull();
    expect(ids.Dataset.by.id.fromParam("9223372036854775808")).toBeNull();
    expect(ids.Kinds.pick("a").fromParam("ADMIN")).toEqual({ a: "ADMIN" });
  });

  test("@identity sets options", () => {
    expect([ids.Dataset.toParam(["a", 1]), ids.Dataset.domId(["a", 1])]).toEqual([
      "~61-1",
      "set_a_1",
    ]);
  });

  test("a model that can have no identity gets a warning that says why", () => {
    expect(Object.keys(ids).sort()).toEqual([
      "Dataset",
      "Identity",
      "Kinds",
      "Link",
      "Shape",
      "lowercase",
    ]);
    expect(output).toContain('JsonKey has no identity: "id" is Json');
    expect(output).toContain('ListKey has no identity: "id" is a list');
    expect(output).toContain("Report has no identity: it has no @id or @unique key");
    expect(output).toContain('Link.by.domain_hidden is left out: "hidden" is ignored');
  });

  test("the output's types hold without its @ts-nocheck", () => {
    for (const file of ["index.ts", "extension.ts"]) {
      const text = readFileSync(join(folder, "identities", file), "utf8");
      writeFileSync(join(folder, file), text.replace("// @ts-nocheck", ""));
    }
    const config = { extends: join(root, "tsconfig.json"), include: ["*.ts"] };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
    const { status, stdout } = spawnSync("tsc", ["--project", folder], { env: toolEnv() });
    expect([status, String(stdout)]).toEqual([0, ""]);
  });
});

test("both files carry the format's number, and refuse to load with another", async () => {
  const { folder } = await generate("sqlite", "model T {\n id Int @id\n}");
  for (const [file, number] of [
    ["index.ts", /(?<=\$modelIdentity\(\s*)\d+/],
    ["extension.ts", /(?<=\\"format\\":)\d+/],
  ]) {
    const path = join(folder, "identities", file);
    const text = readFileSync(path, "utf8");
    expect(Number(number.exec(text)?.[0])).toBe(GENERATED_FORMAT);
    await import(path);
    for (const other of [GENERATED_FORMAT - 1, GENERATED_FORMAT + 1]) {
      const changed = join(folder, `${other}-${file}`);
      writeFileSync(changed, text.replace(number, String(other)));
      await expect(import(changed)).rejects.toThrow("Run `prisma generate`");
    }
  }
});

test("MySQL's integer types have their own ranges, and names can take a suffix", async () => {
  const model = "model T {\n a Int @db.UnsignedTinyInt\n b Int @db.MediumInt\n @@id([a, b])\n}";
  const { ids } = await generate("mysql", model, 'suffix = "Key"');
  const found = ["255_8388607", "256_0", "~2D1_0", "0_8388608"].map(ids.TKey.fromParam);
  expect(found).toEqual([{ a: 255, b: 8_388_607 }, null, null, null]);
  expect(ids.TKey.name).toBe("T");
});

test.each([
  ["@identity([a, c])", "is not its @id or one of its @unique keys"],
  ["@identity([a, b]", "can't be read"],
  ["@@identity([a, b])", "can't be read"],
  ["@identity(a, b)", "can't be read"],
  ['@identity([a, b], delimiter: ".")', 'a wrong option, "delimiter"'],
  ["@identity([data])", '"data" is Json'],
])("%s is an error that names the model and lists its keys", async (annotation, problem) => {
  const folder = mkdtempSync(join(scratch, "case-"));
  const model = `/// ${annotation}\nmodel Thing {\n id Int @id\n a Int\n b Int\n data Json @unique\n @@unique([a, b])\n}`;
  const { stderr } = await generateInto(folder, "postgresql", model).catch((error) => error);
  expect(stderr).toContain(problem);
  expect(stderr).toMatch(/Thing: .* Its keys: \[id\], \[data\], \[a, b\]\./);
  expect(existsSync(join(folder, "identities"))).toBe(false);
});

test("MongoDB's native types give an ObjectId, an instant and 64 bits", async () => {
  const folder = mkdtempSync(join(scratch, "case-"));
  const models = `model Visit {
    id    String   @id @map("_id") @db.ObjectId
    at    DateTime @unique @db.Date
    long  Int      @unique @db.Long
    short Int      @unique @db.Int
  }`;
  await generateInto(folder, "mongodb", models, { client: false });
  const { by } = (await import(join(folder, "identities/index.ts"))).Visit;
  expect([by.id, by.at].flatMap(kindsOf)).toEqual(["objectId", "datetime"]);
  expect([by.long, by.short].map((one) => one.fromParam("2147483648"))).toEqual([
    { long: 2 ** 31 },
    null,
  ]);
});
