import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, toolEnv } from "../../scripts/support/run.js";
import { sweep } from "../support/sweep.ts";
import { CLIENT, datasource, project } from "./support/project.ts";

const MODELS = `
enum Stage {
  DRAFT
  LIVE
}
model Org {
  id       String    @id @default(cuid())
  slug     String    @unique
  stripeId String?   @unique
  name     String
  projects List[]
  members  Member[]
  tasks    Task[]
  shelves  Shelf[]
  books    Book[]
}
model Shelf {
  org   Org    @relation(fields: [orgId], references: [id])
  orgId String
  code  String
  books Book[]
  @@id([orgId, code])
}
model Book {
  id        Int    @id @default(autoincrement())
  org       Org    @relation(fields: [orgId], references: [id])
  orgId     String
  shelf     Shelf  @relation(fields: [orgId, shelfCode], references: [orgId, code])
  shelfCode String
}
model Session {
  token    String  @id @default(uuid())
  publicId String  @unique @default(uuid())
  name     String?
  user     User    @relation(fields: [userId], references: [id])
  userId   Int
}
model Task {
  id     Int    @id @default(autoincrement())
  list   List   @relation(fields: [listId], references: [id])
  listId Int
  org    Org    @relation(fields: [orgId], references: [id])
  orgId  String
}
model User {
  id           Int      @id @default(autoincrement())
  handle       String   @unique
  passwordHash String
  isAdmin      Boolean  @default(false)
  bio          String?
  members      Member[]
  sessions     Session[]
  sent         Note[]   @relation("from")
  received     Note[]   @relation("to")
}
model Member {
  org    Org    @relation(fields: [orgId], references: [id])
  orgId  String
  user   User   @relation(fields: [userId], references: [id])
  userId Int
  @@id([orgId, userId])
}
model List {
  id        Int       @id @default(autoincrement())
  org       Org       @relation(fields: [orgId], references: [id])
  orgId     String
  slug      String    @db.VarChar(40)
  title     String    @default("")
  stage     Stage     @default(DRAFT)
  former    Stage?    @default(LIVE)
  isPublic  Boolean   @default(true)
  seats     Int?      @db.SmallInt
  bytes     BigInt    @default(0)
  ratio     Float?
  budget    Decimal   @db.Decimal(8, 2)
  dueOn     DateTime? @db.Date
  startsAt  DateTime
  partner   String?   @db.Uuid
  tags      String[]
  settings  Json?
  createdAt DateTime  @default(now())
  updatedAt DateTime  @updatedAt
  files     Link[]
  tasks     Task[]
  @@unique([orgId, slug])
}
model Link {
  project   List    @relation(fields: [projectId], references: [id])
  projectId Int
  content   Bytes   @id
}
model Folder {
  id       Int      @id
  parent   Folder?  @relation("tree", fields: [parentId], references: [id])
  parentId Int?
  children Folder[] @relation("tree")
}
model Note {
  id     Int    @id @default(autoincrement())
  from   User?  @relation("from", fields: [fromId], references: [id])
  fromId Int?
  to     User   @relation("to", fields: [toId], references: [id])
  toId   Int
  body   String
}`;

const FILES = {
  "prisma/schema.prisma": `${datasource("postgresql")}${CLIENT}
generator identities {
  provider = "node ${join(root, "dist/generator/bin.js")}"
  output   = "../app/generated/identities"
}${MODELS}`,
  "app/users/[userId]/page.tsx": "export default function Page() {}",
  "lib/db.ts": `import { PrismaClient } from "../app/generated/prisma/client";
export const db = new PrismaClient({ accelerateUrl: "", omit: { user: { passwordHash: true } } });`,
  "tsconfig.json": JSON.stringify({
    extends: join(root, "tsconfig.json"),
    compilerOptions: {
      paths: { "to-param": [join(root, "dist")], "to-param/*": [join(root, "dist/*")] },
      noUnusedLocals: true,
      noUnusedParameters: true,
      verbatimModuleSyntax: false,
    },
    include: ["app/**/*.ts", "app/**/*.tsx"],
    exclude: ["app/generated"],
  }),
  // What Next writes for a new app is not strict. Only the forms need that, because zod does.
  "loose.json": JSON.stringify({
    extends: "./tsconfig.json",
    compilerOptions: { strict: false, noUncheckedIndexedAccess: false },
    include: ["app/**/resource.ts", "app/**/lists/page.tsx"],
  }),
};

test("nested, flat and awkward models give code that compiles", async () => {
  const { run, prisma, read, folder } = project(FILES);
  for (const args of [
    "Org --by slug",
    "List --under org --by slug --fields stage,former,isPublic,seats,bytes,ratio,budget,dueOn,startsAt,partner,createdAt",
    "Link --under List",
    "Task --under List --fields orgId",
    "Member --under Org",
    "Member",
    "User --by handle --path people --fields bio",
    "Folder --fields parentId",
    "Session --by publicId --fields userId",
    "Shelf --under Org",
    "Book --under Org --fields shelfCode",
    "Note --under from --path sent --fields toId,body",
  ]) {
    expect(await run("scaffold", ...args.split(" "))).toMatchObject({ status: 0, stderr: "" });
  }
  expect(await prisma("generate")).toMatchObject({ status: 0 });
  for (const config of ["tsconfig.json", "loose.json"]) {
    const { stdout, status } = spawnSync("tsc", ["--project", config], {
      cwd: folder,
      env: toolEnv(),
      encoding: "utf8",
    });
    expect([stdout, status]).toEqual(["", 0]);
  }

  const lists = "app/orgs/[org]/lists";
  expect(read(`${lists}/routes.ts`)).toContain(
    'orgRoute.nest("/lists/[list]", List.by.orgId_slug, { reserved: ["new"] })',
  );
  expect(read(`${lists}/[list]/links/access.ts`)).toContain('link: { through: "project"');
  // A task also points to an org, whose rule it has from its list.
  expect(read(`${lists}/[list]/tasks/access.ts`)).not.toContain("visibleOrgRows");
  expect(read("app/people/[user]/sent/routes.ts")).toContain('through: "from"');
  expect(read("app/people/fields.ts")).not.toMatch(/passwordHash|isAdmin/);
  expect(read("app/members/fields.ts")).toContain("userId: await resource(User, find.user())");
  expect(read("app/orgs/[org]/books/fields.ts")).toContain("where: { orgId: within.orgId }");
  // A user has a scaffold by now, so a session's form goes by that one's rule.
  expect(read("app/sessions/access.ts")).toContain(
    '{ rules as userRules } from "../people/access"',
  );
  expect(read("app/sessions/resource.ts")).toContain("omit: { token: true }");
  const ofSessions = ["page.tsx", "[session]/page.tsx", "[session]/edit/page.tsx", "actions.ts"];
  expect(ofSessions.map((file) => read(`app/sessions/${file}`)).join()).not.toMatch(
    /\bSession(\.(domId|toParam)|[})](?! from))/,
  );
});

test("records can stand right under their parents, clear of the folders beside them", async () => {
  const { run, read } = project(FILES);
  await run("scaffold", "Org", "--by", "slug", "--path", "/");
  await run("scaffold", "List", "--under", "Org", "--by", "slug", "--path", "/[org]/[list]");
  await run("scaffold", "Task", "--under", "List");
  expect(read("app/orgs/routes.ts")).toContain(
    'route("/[org]", Org.by.slug, { readable: true, reserved: ["orgs", "users"] })',
  );
  expect(read("app/[org]/lists/routes.ts")).toContain(
    'nest("/[list]", List.by.orgId_slug, { reserved: ["edit", "lists"] })',
  );
  expect(read("app/[org]/[list]/tasks/routes.ts")).toContain('listRoute.nest("/tasks/[task]"');
  expect((await run("scaffold", "Member", "--under", "Org")).stdout).toContain(
    'Add "members" to `reserved` in the route of app/[org]/[list]',
  );
});

test("a parent with pages of its own keeps its folder's name, which says what its key is", async () => {
  const { run, read } = project(FILES);
  await run("scaffold", "Member", "--under", "User");
  expect(read("app/users/[userId]/members/routes.ts")).toContain('route("/users/[userId]", User,');
  await run("scaffold", "Member", "--under", "Org");
  expect(read("app/orgs/[org]/members/routes.ts")).toContain('route("/orgs/[org]", Org.by.slug,');
});

test("a second child shares the parent that the first declared, which can get its own pages later", async () => {
  const { run, read } = project(FILES);
  await run("scaffold", "Member", "--under", "Org");
  await run("scaffold", "List", "--under", "Org");
  expect(read("app/orgs/[org]/lists/routes.ts")).toContain(
    'import { orgRoute } from "../members/routes";',
  );
  expect(await run("scaffold", "Org", "--by", "slug")).toMatchObject({ status: 0 });
});

test.each(
  sweep(
    [
      [
        "Note --under User",
        "Note has several relations to User: from, to. Name one, as in --under from.",
      ],
      ["Session", "the pages would show Session.token, which looks like a secret."],
      ["List --fields nmae", '--fields names "nmae", and List has no such column.'],
      ["List --fields tags", "no form control fits List.tags"],
      ["List --under Org --fields orgId", "the parent in the URL sets orgId."],
      ["Folder --under Folder", "Folder can't go under itself"],
      ["List --under User", "It can go under: Org."],
      ["Org --by stripeId", "Org.stripeId may be null, and such a row would have no URL."],
      ["List --under Org.name", 'Org has no unique key "name"'],
    ],
    1,
  ),
)("refuses %s", async (args, message) => {
  expect(await project(FILES).run("scaffold", ...args.split(" "))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});
