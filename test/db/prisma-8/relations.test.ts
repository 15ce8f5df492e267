import { and } from "@prisma/orm-postgres/orm-client";
import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma-8";
import { afterAll, describe, expect, test } from "vitest";
import { startPglite, startServer } from "../../support/databases.ts";
import { connect8, generateFor8, initDatabase } from "../../support/prisma-8.ts";
import { verdictOf } from "../support/boards.ts";
import { folderFor } from "../support/generate.ts";
import { databasesFor8, PRISMA_8 } from "../support/suite.ts";

// Relations that only Prisma 8 can declare, and ways to reach them that only it has.

const SCHEMA = `// use prisma-8
capabilities {
  +postgres15
  +postgresDriver
}
model Org {
  id       Int @id
  slug     String @unique
  plan     String
  parentId Int?
  parent   Org? @relation("tree", fields: [parentId], references: [id])
  subs     Org[] @relation("tree")
  notes    Note[]
  projects Project[] @relation("own")
  followed Project[] @relation("follow")
}
model Project {
  id    Int @id
  orgId Int
  slug  String
  org   Org @relation("own", fields: [orgId], references: [id])
  notes Note[]
  @@unique([orgId, slug])
}
model Follow {
  orgId     Int
  projectId Int
  org       Org @relation("follow", fields: [orgId], references: [id])
  project   Project @relation(fields: [projectId], references: [id])
  @@id([orgId, projectId])
}
model Task {
  id    Int @id
  kind  String
  notes Note[]
  @@discriminator(kind)
}
model Bug {
  severity String?
  @@base(Task, "bug")
}
model Note {
  id        Int @id
  orgId     Int?
  projectId Int?
  taskId    Int?
  org       Org? @relation(fields: [orgId], references: [id])
  project   Project? @relation(fields: [projectId], references: [id])
  task      Task? @relation(fields: [taskId], references: [id])
}`;

const EVERY_ROW = () => ({});
const ORGS = { where: () => (org) => org.id.lt(9), public: ["slug"] };

describe.each(databasesFor8([PRISMA_8]))("$label", async ({ name }) => {
  const folder = folderFor("relations-8");
  await generateFor8(folder, SCHEMA);
  const { database, stop } = await (name === "PGlite" ? startPglite() : startServer(name));
  await initDatabase(folder, database);
  const { db, pool, close } = connect8(folder, database);
  const ids = await import(`${folder}/identities/index.ts`);
  afterAll(async () => {
    await close();
    await stop();
  });
  await pool.query(`
    INSERT INTO "Org" (id, slug, plan, "parentId") VALUES (1, 'a', 'free', NULL), (2, 'b', 'free', 1), (9, 'hidden', 'secret', NULL);
    INSERT INTO "Project" (id, "orgId", slug) VALUES (1, 1, 'one'), (2, 1, 'two'), (3, 9, 'three');
    INSERT INTO "Task" (id, kind) VALUES (1, 'bug')`);

  const find = finders(db, { org: ORGS, project: "org", note: EVERY_ROW });
  const orgs = resource(ids.Org, find.org());
  const projects = resource(ids.Project, find.project());

  test("an inner row's function can't test the outer row", async () => {
    const byRelation = (project) =>
      project.org.some((org) => and(org.notes.none(), project.notes.some()));
    await expect(projects.all({ where: byRelation })).rejects.toThrow(/relation of an outer row/);
    const byObject = (org) => org.parent.some({ plan: org.plan });
    await expect(orgs.all({ where: byObject })).rejects.toThrow(/columns of two rows/);
  });

  test.each(["secret", "free"])("a hidden parent in a URL can't be tested for %s", async (plan) => {
    const open = finders(db, { org: ORGS, project: EVERY_ROW });
    const nested = route("/[org]", ids.Org.by.slug).nest("/[project]", ids.Project.by.orgId_slug);
    const slugs = async (shape) => {
      const include = (project) => project.include("org", (org) => shape(org.select("slug")));
      return (await resource(nested, open.project()).all({ include })).map(({ slug }) => slug);
    };
    expect(await slugs((org) => org)).toEqual(["one", "two", "three"]);
    expect(await slugs((org) => org.where({ plan }))).toEqual(["one", "two"]);
  });

  test("a model that is left out is closed", async () => {
    const notes = resource(ids.Note, find.note());
    const note = await notes.create({ id: 1, taskId: null });
    const closed = /"taskId" can't be set, since Task is left out/;
    await expect(notes.create({ id: 2, taskId: 1 })).rejects.toThrow(closed);
    await expect(notes.update(note, { taskId: 1 })).rejects.toThrow(closed);
    await expect(notes.upsertMany([{ id: 1, taskId: 1 }])).rejects.toThrow(closed);
    await expect(notes.all({ where: (one) => one.task.some() })).rejects.toThrow(
      /Task is left out/,
    );
  });

  test("an include can't be sorted by a count through a join table", async () => {
    const include = (org) =>
      org.include("subs", (subs) => subs.orderBy((sub) => sub.followed.count().desc()));
    await expect(orgs.all({ include })).rejects.toThrow(/viewer can't see/);
  });

  test("a row inside `combine` is known as its model's", async () => {
    const include = (org) =>
      org.include("projects", (all) => all.combine({ rows: all.select("id"), count: all.count() }));
    const org = await resource(ids.Org, find.org({ include })).load("1");
    await expect(orgs.update(org.projects.rows[0], { plan: "x" })).rejects.toThrow(
      /row of Project/,
    );
  });

  test("an upsert in a transaction says that another key is taken", async () => {
    const upsert = db.transaction((tx) => orgs.upsert({ id: 2, slug: "a", plan: "free" }, { tx }));
    expect(await verdictOf(upsert)).toBe("taken slug");
  });
});
