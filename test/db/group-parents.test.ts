import { identity, part, route } from "to-param";
import { groupsOf } from "to-param/groups";
import { resource } from "to-param/next";
import * as on7 from "to-param/prisma";
import * as on8 from "to-param/prisma-8";
import { expect, test } from "vitest";
import { inNewDatabase } from "./support/own-schema.ts";
import { propsOf } from "./support/requests.ts";
import { PRISMA_8 } from "./support/suite.ts";

const MODELS = `
model Project {
  id   Int    @id
  slug String @unique
}

model Log {
  id        Int      @id
  projectId Int
  at        DateTime
}`;

const Shift = identity("Shift", { projectId: part.int(), date: part.date() });
const OPTIONS = { timeZone: "Europe/Berlin" };

/** Times in Berlin, in winter, in summer and on the two days when its clocks change. */
const DAYS_OF_TIMES = {
  "2024-01-10T02:30+01:00": "2024-01-09",
  "2024-01-10T04:30+01:00": "2024-01-10",
  "2024-03-31T03:59+02:00": "2024-03-30",
  "2024-03-31T04:00+02:00": "2024-03-31",
  "2024-07-10T02:30+02:00": "2024-07-09",
  "2024-07-10T04:30+02:00": "2024-07-10",
  "2024-10-27T03:59+01:00": "2024-10-26",
  "2024-10-27T04:00+01:00": "2024-10-27",
};
const LOGS = Object.keys(DAYS_OF_TIMES).map((at, id) => ({ id, projectId: 1, at: new Date(at) }));
const DAYS = Object.values(DAYS_OF_TIMES);
const datesOf = (groups) => groups.map(({ date }) => date);

inNewDatabase(["SQLite", "PostgreSQL", "MariaDB", PRISMA_8], "group-parents", MODELS, (app) => {
  test("days that start at 04:00 are listed under a parent that no relation leads to", async () => {
    const { db, ids } = app;
    await db.project.createMany({
      data: ["hidden", "web", "app"].map((slug, id) => ({ id, slug })),
    });
    const others = [0, 2].map((projectId) => ({ id: 90 + projectId, projectId, at: LOGS[0].at }));
    await db.log.createMany({ data: [...LOGS, ...others] });

    const { grouping, day } = app.db8 ? on8 : on7;
    const parts = { projectId: "projectId", date: day("at", { start: "04:00" }) };
    const find = app.finders(db, { project: () => ({ id: { gt: 0 } }), log: () => ({}) });
    const nested = route("/[project]", ids.Project.by.slug).nest("/[day]", Shift, {
      fields: { projectId: "id" },
    });
    const grouped = grouping(ids.Log, Shift, parts, OPTIONS);
    const shifts = resource(nested, find.log.groups(grouped, { sorts: { oldest: "asc" } }));

    const { rows, total } = await shifts.list(propsOf("?", { project: "web" }), { total: true });
    expect([datesOf(rows), total]).toEqual([DAYS, DAYS.length]);
    expect(nested.path(rows[0])).toBe("/web/2024-01-09");
    for (const day of DAYS) expect((await shifts.load({ project: "web", day })).count).toBe(1);
    expect(await shifts.neighbours(rows[0])).toMatchObject({ previous: null, next: rows[1] });
    await expect(shifts.list(propsOf("?", { project: "hidden" }))).rejects.toThrow(/404/);

    // A group's filter goes by the zone of the finder that gave it.
    const inTokyo = resource(nested, find.log.groups(grouped, { timeZone: "Asia/Tokyo" }));
    const logs = resource(ids.Log, find.log());
    const listed = (await inTokyo.list(propsOf("?", { project: "web" }))).rows;
    const loaded = await inTokyo.load({ project: "web", day: "2024-01-10" });
    expect(loaded.count).toBe(2);
    for (const group of [loaded, ...listed]) {
      const where = app.db8 ? grouped.where(app.db8, group) : grouped.where(group);
      expect(await logs.all({ where })).toHaveLength(group.count);
    }
  });
});

test("an array has the same days, and a bucket refuses an option that it lacks", () => {
  const { day, hour, month } = on7;
  const parts = { projectId: "projectId", date: day("at", { start: "04:00" }) };
  expect(datesOf(groupsOf(LOGS, Shift, parts, { ...OPTIONS, order: "asc" }))).toEqual(DAYS);
  expect(() => day("at", { start: "24:00" })).toThrow(/can't start at/);
  expect(() => day("at", { starts: "04:00" })).toThrow(/starts/);
  for (const bucket of [hour, month])
    expect(() => bucket("at", { start: "04:00" })).toThrow(/start/);
});
