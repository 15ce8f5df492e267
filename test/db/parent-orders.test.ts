import fc from "fast-check";
import { around } from "to-param";
import { resource } from "to-param/next";
import { expect, test } from "vitest";
import { isFullSweep } from "../support/sweep.ts";
import { inNewDatabase } from "./support/own-schema.ts";
import { follow, propsOf } from "./support/requests.ts";
import { PRISMA_8, range } from "./support/suite.ts";

const MODELS = `
model Student {
  id         Int         @id
  name       String?
  year       Int
  hidden     Boolean
  enrolments Enrolment[]
}

model Course {
  id         Int         @id
  hidden     Boolean     @default(false)
  enrolments Enrolment[]
}

model Enrolment {
  id        Int      @id
  courseId  Int
  studentId Int?
  mark      Int
  course    Course   @relation(fields: [courseId], references: [id])
  student   Student? @relation(fields: [studentId], references: [id])
}`;

const shown = () => ({ hidden: false });
const RULES = { student: shown, course: shown, enrolment: "course" };
const idsOf = (rows) => rows.map(({ id }) => id);
const record = (shape) => fc.record(shape, { noNullPrototype: true });
const rowsOf = (length, shape) =>
  fc
    .array(record(shape), { minLength: length, maxLength: length })
    .map((rows) => rows.map((row, at) => ({ ...row, id: at + 1 })));

const worlds = record({
  student: rowsOf(7, {
    name: fc.constantFrom("a", "b", "c", null),
    year: fc.constantFrom(1, 2),
    hidden: fc.constantFrom(false, false, false, true),
  }),
  enrolment: rowsOf(14, {
    courseId: fc.constantFrom(1, 1, 1, 2, 3),
    studentId: fc.constantFrom(1, 2, 3, 4, 5, 6, 7, null),
    mark: fc.constantFrom(1, 2),
  }),
});
const directions = fc.constantFrom("asc", "desc");
const placed = record({ sort: directions, nulls: fc.constantFrom("first", "last") });
const orders = record({
  parent: fc
    .tuple(fc.shuffledSubarray(["name", "year"], { minLength: 1 }), placed, placed)
    .map(([fields, ...each]) => fields.map((field, at) => [field, each[at]])),
  mark: directions,
});

/** The ids in order, with no help from the library or the database. */
function inOrder({ student, enrolment }, { parent, mark }) {
  const valueOf = (row, field) =>
    student.find(({ id, hidden }) => id === row.studentId && !hidden)?.[field] ?? null;
  function compare(a, b, { sort, nulls = "first" }) {
    if (a === b) return 0;
    if (a === null || b === null) return (a === null) === (nulls === "first") ? -1 : 1;
    return a < b === (sort === "asc") ? -1 : 1;
  }
  const sorted = enrolment.toSorted(
    (a, b) =>
      parent.reduce((so, [one, how]) => so || compare(valueOf(a, one), valueOf(b, one), how), 0) ||
      compare(a.mark, b.mark, { sort: mark }) ||
      compare(a.id, b.id, { sort: mark }),
  );
  return idsOf(sorted.filter(({ courseId }) => courseId === 1));
}

inNewDatabase(["SQLite", "PostgreSQL", "MariaDB", PRISMA_8], "parent-orders", MODELS, (app) => {
  const rosterBy = (order, rules = RULES) =>
    resource(app.ids.Enrolment, app.finders(app.db, rules).enrolment({ sorts: { order } }));
  const under = { course: { id: 1 } };

  async function store({ student, enrolment }) {
    for (const model of ["enrolment", "student", "course"]) await app.db[model].deleteMany();
    await app.db.course.createMany({ data: [{ id: 1 }, { id: 2 }, { id: 3, hidden: true }] });
    await app.db.student.createMany({ data: student });
    await app.db.enrolment.createMany({ data: enrolment });
  }

  test("a roster is paged by its students' columns, and a hidden student sorts as none", async () => {
    const property = fc.asyncProperty(
      worlds,
      orders,
      fc.boolean(),
      async (world, order, isShown) => {
        await store(world);
        const byParent = order.parent.map(([field, how]) => ({ student: { [field]: how } }));
        const roster = rosterBy([...byParent, { mark: order.mark }]);
        const options = { under, take: 3, ...(isShown && { include: { student: true } }) };
        const open = (link) => roster.list(propsOf(link), options);
        const expected = inOrder(world, order);

        const first = await open("?");
        const pages = [first, ...(await follow(open, first, "next"))];
        const back = [...(await follow(open, pages.at(-1), "previous")).reverse(), pages.at(-1)];
        const batches = [];
        for await (const rows of roster.batches({ under, size: 4 })) batches.push(...rows);
        const ways = [pages, back].map((some) => some.flatMap(({ rows }) => rows));
        for (const rows of [...ways, batches, await roster.all({ under })])
          expect(idsOf(rows)).toEqual(expected);

        const id = expected[4];
        const linked = await open(around(app.ids.Enrolment, { id: id ?? 0 }).query);
        expect(linked.around?.id).toBe(id);
      },
    );
    await fc.assert(property, { seed: 33, numRuns: isFullSweep ? 60 : 15 });
  });

  const ONE_EACH = {
    student: range(450, (id) => ({ id, name: `n${1000 - id}`, year: 1, hidden: false })),
    enrolment: range(450, (id) => ({
      id,
      courseId: 1 + (id % 450 ? 0 : 2),
      studentId: id,
      mark: 1,
    })),
  };

  test("batches are as large as asked, and none is of a hidden parent", async () => {
    await store(ONE_EACH);
    const roster = rosterBy({ student: { name: "asc" } });
    const batches = [];
    for await (const rows of roster.batches({ size: 300 })) batches.push(idsOf(rows));
    expect(batches).toEqual([range(300, (n) => 449 - n), range(149, (n) => 149 - n)]);
    expect(await roster.batches({ under: { course: { id: 3 } } }).next()).toEqual({ done: true });
    expect(await roster.neighbours({ id: 5 })).toMatchObject({
      previous: { id: 6 },
      next: { id: 4 },
    });
  });

  test("a link spells no name that its rows don't show", async () => {
    await store(ONE_EACH);
    const roster = rosterBy({ student: { name: "asc" } });
    const nextOf = async (options) => (await roster.list(propsOf("?"), options)).links.next;
    expect(await nextOf({ take: 1 })).not.toContain("n551");
    expect(await nextOf({ take: 1, include: { student: true } })).toContain("n551");
  });

  test("a closed model, and a parent that is no relation or has no key, are refused", async () => {
    const { student: _, ...closed } = RULES;
    await expect(rosterBy({ student: { name: "asc" } }, closed).all()).rejects.toThrow(
      /Student has no rule/,
    );
    const roster = rosterBy({ mark: "asc" });
    await expect(roster.all({ under: { corse: { id: 1 } } })).rejects.toThrow(/names "corse"/);
    await expect(roster.batches({ under: { course: {} } }).next()).rejects.toThrow(/course\.id/);
    await expect(roster.all({ under: { course: undefined } })).rejects.toThrow(/Pass a row/);
  });
});
