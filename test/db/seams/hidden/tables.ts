import fc from "fast-check";

// A small tracker with every kind of relation, and with nullable columns that the rules read.

export const MODELS = `
model User {
  id       Int      @id
  name     String?
  text     String?
  rank     Int?
  hidden   Boolean?
  authored Task[]   @relation("author")
  assigned Task[]   @relation("assignee")
  watched  Task[]   @relation("watchers")
}

model Org {
  id       Int       @id
  slug     String    @unique
  text     String?
  rank     Int?
  hidden   Boolean?
  projects Project[]
}

model Project {
  id     Int      @id
  orgId  Int
  text   String?
  rank   Int?
  hidden Boolean?
  org    Org      @relation(fields: [orgId], references: [id], onDelete: Cascade)
  tasks  Task[]
}

model Task {
  id         Int      @id
  projectId  Int
  authorId   Int
  assigneeId Int?
  text       String?
  rank       Int?
  hidden     Boolean?
  project    Project  @relation(fields: [projectId], references: [id], onDelete: Cascade)
  author     User     @relation("author", fields: [authorId], references: [id])
  assignee   User?    @relation("assignee", fields: [assigneeId], references: [id])
  watchers   User[]   @relation("watchers")
  notes      Note[]
  detail     Detail?
}

model Note {
  id     Int      @id
  taskId Int
  text   String?
  rank   Int?
  hidden Boolean?
  task   Task     @relation(fields: [taskId], references: [id], onDelete: Cascade)
}

model Detail {
  id     Int      @id
  taskId Int      @unique
  text   String?
  rank   Int?
  hidden Boolean?
  task   Task     @relation(fields: [taskId], references: [id], onDelete: Cascade)
}

model FormerKey {
  key    String @id
  target String
}`;

/** Each model's relations: the model that one leads to, and how many rows. */
export const RELATIONS = {
  user: { authored: ["task", "many"], assigned: ["task", "many"], watched: ["task", "many"] },
  org: { projects: ["project", "many"] },
  project: { org: ["org", "one"], tasks: ["task", "many"] },
  task: {
    project: ["project", "one"],
    author: ["user", "one"],
    assignee: ["user", "maybe"],
    watchers: ["user", "many"],
    notes: ["note", "many"],
    detail: ["detail", "maybe"],
  },
  note: { task: ["task", "one"] },
  detail: { task: ["task", "one"] },
};

export const text = fc.constantFrom("a", "ab", "b", null);
export const rank = fc.constantFrom(1, 2, null);
const hidden = fc.constantFrom(false, false, false, false, true, null);
const upTo = (max) => fc.integer({ min: 1, max });

const table = (length, more = {}) =>
  fc
    .array(fc.record({ text, rank, hidden, ...more }, { noNullPrototype: true }), {
      minLength: length,
      maxLength: length,
    })
    .map((rows) => rows.map((row, at) => ({ ...row, id: at + 1 })));

export const worlds = fc.record({
  user: table(4, { name: text, hidden: fc.constantFrom(false, false, true, null) }),
  org: table(3).map((rows) => rows.map((row) => ({ ...row, slug: `org${row.id}` }))),
  project: table(4, { orgId: upTo(3) }),
  task: table(12, {
    projectId: upTo(4),
    authorId: upTo(4),
    assigneeId: fc.option(upTo(4), { freq: 4 }),
  }),
  note: table(20, { taskId: upTo(12), hidden: fc.constantFrom(false, true, null) }),
  detail: table(8, { hidden: fc.constantFrom(false, true, null) }).map((rows) =>
    rows.map((row) => ({ ...row, taskId: row.id })),
  ),
});

/** Ways to say "not hidden". Each is unknown, and so hides the row, where the column is null. */
const SHOWN = [
  { hidden: false },
  { NOT: { hidden: true } },
  { hidden: { not: true } },
  { OR: [{ hidden: false }, { NOT: [{ hidden: { not: false } }] }] },
];

export const ruleDraws = fc.record({
  shown: fc.constantFrom(...SHOWN),
  /** A guest may see a project, and not its org. */
  hasGuests: fc.boolean(),
  isPublic: fc.boolean(),
});

export function rulesOf({ shown, hasGuests, isPublic }) {
  const where = () => shown;
  return {
    user: { where, ...(isPublic && { public: ["id", "name"] }) },
    org: { where, ...(isPublic && { public: ["slug"] }) },
    project: hasGuests ? where : { through: "org", where },
    task: { through: "project", where },
    note: { through: "task", where },
    detail: { through: "task", where },
  };
}

export async function store(db, world) {
  for (const model of ["formerKey", "org", "user"]) await db[model].deleteMany();
  for (const [model, data] of Object.entries(world)) await db[model].createMany({ data });
  for (const { id } of world.user) {
    const connect = world.task.filter((task) => (task.id + id) % 3 === 0).map(({ id }) => ({ id }));
    await db.user.update({ where: { id }, data: { watched: { connect } } });
  }
}

/** The ids that the viewer may see, worked out with no help from the library or the database. */
export function visibleIn(world, { hasGuests }) {
  const idsOf = (model, isUnder = (_row) => true) =>
    world[model].filter((row) => row.hidden === false && isUnder(row)).map(({ id }) => id);
  const org = idsOf("org");
  const project = idsOf("project", (row) => hasGuests || org.includes(row.orgId));
  const task = idsOf("task", (row) => project.includes(row.projectId));
  const underTask = (row) => task.includes(row.taskId);
  return {
    user: idsOf("user"),
    org,
    project,
    task,
    note: idsOf("note", underTask),
    detail: idsOf("detail", underTask),
  };
}

/** Gives each hidden row other values, in every column that is not public and does not decide who sees it. */
export async function changeHidden(db, visible, { isPublic }) {
  for (const [model, ids] of Object.entries(visible)) {
    for (const row of await db[model].findMany({ where: { id: { notIn: ids } } })) {
      const data = {
        text: row.text === "a" ? "b" : "a",
        rank: row.rank === 1 ? null : 1,
        ...(model === "user" && !isPublic && { name: row.name === "a" ? null : "a" }),
        ...(model === "org" && !isPublic && { slug: `renamed${row.id}` }),
      };
      await db[model].update({ where: { id: row.id }, data });
    }
  }
}

/** Deletes the hidden rows. One that a visible row requires, or that has public fields, must stay. */
export async function deleteHidden(db, visible, { isPublic }) {
  const hiddenOf = (model) => ({ id: { notIn: visible[model] } });
  for (const model of ["note", "detail", "task", "project"])
    await db[model].deleteMany({ where: hiddenOf(model) });
  if (isPublic) return;
  await db.org.deleteMany({ where: { ...hiddenOf("org"), projects: { none: {} } } });
  await db.user.create({ data: { id: 99, hidden: true } });
  await db.task.updateMany({
    where: { authorId: { notIn: visible.user } },
    data: { authorId: 99 },
  });
  await db.user.deleteMany({ where: { id: { notIn: [...visible.user, 99] } } });
}
