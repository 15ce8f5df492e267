import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { root, toolEnv } from "../../scripts/support/run.js";
import { generateInto } from "../support/prisma-cli.ts";

const MODELS = `
model Org {\n id Int @id\n slug String @unique\n projects Project[]\n moves Move[] @relation("from")\n arrivals Move[] @relation("to")\n}
model Project {\n id Int @id\n slug String\n orgId Int\n org Org @relation(fields: [orgId], references: [id])\n runs Run[]\n @@unique([orgId, slug])\n}
model Run {\n id Int @id\n projectId Int\n project Project @relation(fields: [projectId], references: [id])\n}
model Move {\n id Int @id\n fromId Int\n toId Int\n from Org @relation("from", fields: [fromId], references: [id])\n to Org @relation("to", fields: [toId], references: [id])\n}`;

const START = `import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import type { PrismaClient } from "./client/client.ts";
import { Move, Org, Project, Run } from "./identities/index.ts";
declare const db: PrismaClient;
const orgRoute = route("/[org]", Org.by.slug);
const runRoute = orgRoute.nest("/[project]", Project.by.orgId_slug).nest("/[id]", Run);
const find = finders(db, { org: () => ({}), project: "org" });
`;

const needsSentence = (pattern) =>
  `The route ${pattern} has a function, so list the fields that it reads in its options, as in needs: ['name'].`;

const MISTAKES = [
  ...[
    "resource(Org, find.org()).list({ searchParams: {} }, { where: { slug: 'x', sulg: 'x' } })",
    "resource(Org, find.org()).batches({ where: { slug: 'x', sulg: 'x' } })",
    "find.org({ where: () => ({ slug: 'x', sulg: 'x' }) })",
    "find.org({ where: async ({ intent }) => ({ slug: intent, sulg: 'x' }) })",
  ].map((code) => [code, "`where` names sulg, and there is no such field."]),
  [
    "resource(Project, find.project()).all({ where: { OR: [{ org: { id: 1, sulg: 'x' } }] } })",
    "`where` names OR.org.sulg, and there is no such field.",
  ],
  ["runRoute.path({ id: 1, project: { slug: 'a' } })", "path needs row.project.org"],
  [
    "runRoute.path({ id: 1, project: { slug: 'a', org: { id: 1 } } })",
    "path needs row.project.org.slug",
  ],
  [
    "route('/[org]/[id]', Project, { segments: { org: (row: { org: { slug: string } }) => row.org.slug } }).path({ id: 1 })",
    "path needs row.org",
  ],
  [
    "resource(Project, find.project()).delete({ id: 1, toId: 2 })",
    "Project has no field toId. Pass a row of Project, or only its key.",
  ],
  [
    "db.org.findFirstOrThrow().then((org) => resource(Project, find.project()).delete(org))",
    "This looks like a row of another model. Pass a row of Project, or only its key.",
  ],
  ...[
    "route('/[org]', Org, { title: (org) => org.slug }).nest('/[id]', Project)",
    "route('/[org]', Org, { segments: { org: { format: ({ id }) => `o${id}`, parse: () => null } } }).nest('/[id]', Project)",
    "resource(route('/[org]', Org, { title: (org) => org.slug }), find.org())",
  ].map((code) => [code, needsSentence("/[org]")]),
  [
    "resource(route('/[a]/[id]', Org, { segments: { a: (org: { slug: string }) => org.slug } }).child('/b'), find.org())",
    needsSentence("/[a]/[id]/b"),
  ],
  [
    "find.project({ include: { runs: true } })",
    "Run has no rule, so runs can't be included. Add run to the rules of finders().",
  ],
  [
    "resource(Run, finders(db, { run: () => ({}) }).run()).update({ id: 1 }, { projectId: 2 })",
    "Project has no rule, so this can't be set. Add project to the rules of finders(). A rule with only public fields needs a where.",
  ],
  [
    "finders(db, { org: { where: () => ({}), delete: () => ({ slugg: 'a' }) } })",
    "The rule for org names slugg, and there is no such field.",
  ],
  ["resource(runRoute, find.project())", "This finder is for Project, but the route is for Run."],
  [
    "finders(db, { org: async () => ({ id: 1, projects: { some: { slugg: 'a' } } }) })",
    "The rule for org names projects.some.slugg, and there is no such field.",
  ],
  [
    "finders(db, { org: ({ intent }) => ({ slugg: intent }) })",
    "The rule for org names slugg, and there is no such field.",
  ],
  [
    "orgRoute.nest('/[id]', Move)",
    "Move has several relations to Org, so choose one with the option through.",
  ],
  [
    "orgRoute.nest('/[id]', Run)",
    "Run has no foreign key to Org, so pass the option through or fields.",
  ],
  [
    "orgRoute.nest('/[id]', Run, { through: 'project' })",
    "The to-one relations project do not lead from Run to Org.",
  ],
];

let errors;
beforeAll(async () => {
  mkdirSync(join(root, ".scratch"), { recursive: true });
  const folder = mkdtempSync(join(root, ".scratch/errors-"));
  await generateInto(folder, "sqlite", MODELS);
  writeFileSync(join(folder, "use.ts"), START + MISTAKES.map(([code]) => `${code};`).join("\n"));
  writeFileSync(
    join(folder, "tsconfig.json"),
    JSON.stringify({ extends: "../../tsconfig.json", include: [], files: ["use.ts"] }),
  );
  const { stdout } = spawnSync("tsc", ["--project", ".", "--pretty", "false"], {
    cwd: folder,
    env: toolEnv(),
    encoding: "utf8",
  });
  rmSync(folder, { recursive: true });
  errors = stdout.split(/^(?=use\.ts)/m);
});

test.each(MISTAKES.map((mistake, at) => [...mistake, at]))(
  "%s is a compile error with one plain sentence",
  (_, sentence, at) => {
    const line = START.split("\n").length + at;
    const error = errors.find((one) => one.startsWith(`use.ts(${line},`));
    expect(error).toContain(`"${sentence}"`);
    expect(error.length).toBeLessThan(700);
  },
);
