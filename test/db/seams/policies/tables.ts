import fc from "fast-check";

export const MODELS = `
model Org {
  id       Int       @id
  level    Int?
  members  Member[]
  projects Project[]
}
model Member {
  id     Int  @id
  orgId  Int
  userId Int
  level  Int?
  org    Org  @relation(fields: [orgId], references: [id], onDelete: Cascade)
  @@unique([orgId, userId])
}
model Project {
  orgId Int
  code  Int
  level Int?    @default(1)
  name  String?
  org   Org     @relation(fields: [orgId], references: [id], onDelete: Cascade)
  tasks Task[]
  @@id([orgId, code])
}
model Task {
  id       Int      @id
  orgId    Int
  code     Int?
  parentId Int?
  level    Int?
  name     String?
  project  Project? @relation(fields: [orgId, code], references: [orgId, code], onDelete: Cascade)
  parent   Task?    @relation("tree", fields: [parentId], references: [id], onDelete: SetNull)
  children Task[]   @relation("tree")
}`;

/** The same tables, for the database that has the policies. */
export const TABLES = `
CREATE TABLE org (id int PRIMARY KEY, level int);
CREATE TABLE member (id int PRIMARY KEY, "orgId" int NOT NULL REFERENCES org ON DELETE CASCADE,
  "userId" int NOT NULL, level int, UNIQUE ("orgId", "userId"));
CREATE TABLE project ("orgId" int REFERENCES org ON DELETE CASCADE, code int, level int DEFAULT 1,
  name text, PRIMARY KEY ("orgId", code));
CREATE TABLE task (id int PRIMARY KEY, "orgId" int NOT NULL, code int,
  "parentId" int REFERENCES task ON DELETE SET NULL, level int, name text,
  FOREIGN KEY ("orgId", code) REFERENCES project ON DELETE CASCADE);`;

const upTo = (max) => fc.integer({ min: 1, max });
const orNull = (values) => fc.option(values, { freq: 3 });
const level = orNull(upTo(2));
const name = orNull(fc.constantFrom("ab", "ac", "b"));

const toOrg = { model: "org", on: { id: "orgId" } };

/**
 * Parents come first. `on` has the other model's columns, and this one's that they equal. `values`
 * are those that writes and rules draw from, and the last of each key names no row at first.
 */
export const SHAPES = {
  org: {
    key: ["id"],
    values: { id: upTo(4), level },
    parents: {},
    lists: {
      members: { model: "member", on: { orgId: "id" } },
      projects: { model: "project", on: { orgId: "id" } },
    },
  },
  member: {
    key: ["id"],
    values: { id: upTo(9), orgId: upTo(4), userId: upTo(3), level },
    parents: { org: toOrg },
    lists: {},
  },
  project: {
    key: ["orgId", "code"],
    values: { orgId: upTo(4), code: upTo(3), level, name },
    parents: { org: toOrg },
    lists: { tasks: { model: "task", on: { orgId: "orgId", code: "code" } } },
  },
  task: {
    key: ["id"],
    values: {
      id: upTo(10),
      orgId: upTo(3),
      code: orNull(upTo(3)),
      parentId: fc.option(upTo(8), { freq: 2 }),
      level,
      name,
    },
    parents: {
      project: { model: "project", on: { orgId: "orgId", code: "code" } },
      parent: { model: "task", on: { id: "parentId" } },
    },
    lists: { children: { model: "task", on: { parentId: "id" } } },
  },
};

export const NAMES = Object.keys(SHAPES);

const pairs = [1, 2, 3].flatMap((orgId) => [1, 2].map((other) => [orgId, other]));
const rowsOf = (keys, more) =>
  fc.tuple(...keys.map((key, at) => fc.record(more(at)).map((drawn) => ({ ...key, ...drawn }))));

export const worlds = fc.record({
  org: rowsOf([{ id: 1 }, { id: 2 }, { id: 3 }], () => ({ level })),
  member: rowsOf(
    pairs.slice(0, 5).map(([orgId, userId], at) => ({ id: at + 1, orgId, userId })),
    () => ({ level }),
  ),
  project: rowsOf(
    pairs.map(([orgId, code]) => ({ orgId, code })),
    () => ({ level, name }),
  ),
  task: rowsOf(
    pairs.map(([orgId], at) => ({ id: at + 1, orgId })),
    (at) => ({
      code: orNull(upTo(2)),
      parentId: at ? orNull(upTo(at)) : fc.constant(null),
      level,
      name,
    }),
  ),
});

export const keyOf = (model, row) =>
  Object.fromEntries(SHAPES[model].key.map((field) => [field, row[field]]));

function callsOn(model) {
  const { key, values } = SHAPES[model];
  const required = Object.keys(values).filter((one) => [...key, "orgId", "userId"].includes(one));
  const row = fc.record(values, { requiredKeys: required, noNullPrototype: true });
  const rows = fc.uniqueArray(row, {
    minLength: 2,
    maxLength: 3,
    selector: (one) => key.map((field) => one[field]).join(),
  });
  const changeable = Object.entries(values).filter(([field]) => !key.includes(field));
  const data = fc
    .record(Object.fromEntries(changeable), { requiredKeys: [], noNullPrototype: true })
    .filter((one) => Object.keys(one).length > 0);
  const call = (kind, more) =>
    fc.record({ model: fc.constant(model), kind: fc.constant(kind), ...more });
  return fc.oneof(
    call("read", {}),
    { arbitrary: call("create", { row }), weight: 2 },
    { arbitrary: call("upsert", { row }), weight: 2 },
    { arbitrary: call("update", { row, data }), weight: 3 },
    call("delete", { row }),
    call("createMany", { rows }),
    { arbitrary: call("upsertMany", { rows }), weight: 2 },
    call("updateMany", { rows, data: fc.record({ level }, { noNullPrototype: true }) }),
  );
}

export const calls = fc.oneof(
  ...["org", "member", "member", "project", "task", "task"].map(callsOn),
);
